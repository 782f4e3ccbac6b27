//! `submit`.

use super::experiment::ExperimentRequest;
use super::publishing::publish_a_round;
use super::read;
use super::request::request;
use super::value::Value;
use anyhow::{Context, Result, ensure};
use magic_common::terminal::Interrupt;
use magic_common::terminal::console::remark;
use magic_experiment::cluster::{self, SbatchOptions, Settings};
use magic_experiment::model::Shard;

const ROUNDS: u32 = 100;

request! {
    SubmitRequest {
        /// The number of array tasks (required)
        shards: Option<u32> = read::count::<{ Shard::MAX_COUNT }>, "N";
        /// How often a shard may be sent [default: 100; 1 with a --budget]
        rounds: Option<u32> = read::count::<10_000>, "N";
        /// The most tasks that run at a time
        max_running: Option<u32> = read::count::<{ Shard::MAX_COUNT }>, "K";
        /// More sbatch options for the report job, such as '--partition short --mem 4G'
        report_options: String = Value::word, "OPTIONS";
        /// Only print the scripts. Nothing is submitted or written
        dry_run: bool = read::flag, "";
    }
}

impl SubmitRequest {
    /// `sbatch` has the user's options for the array. Returns false if it has waited for the
    /// campaign, and the campaign has stopped with open starts.
    pub fn submit(&self, experiment: &ExperimentRequest, sbatch: &[String]) -> Result<bool> {
        let shards = self.shards.context("`submit` needs --shards, the number of array tasks")?;
        let (mut request, _) = experiment.plan(f64::INFINITY, &Interrupt::default())?;
        // The folder keeps the request of a campaign.
        request.view = experiment.view().without_latex().as_options();
        if !experiment.latex_label.is_empty() {
            remark!(
                "The report job does not get --latex-label, since a folder never stores LaTeX. Give it to `magic-dr report` afterwards."
            );
        }
        let sbatch = SbatchOptions::parse(sbatch)?;
        ensure!(
            experiment.shard == Shard::WHOLE,
            "`submit` makes the shards itself; leave out --shard"
        );
        let for_report = shlex::split(&self.report_options)
            .context("--report-options has a quotation mark that is not closed")?;
        let settings = Settings {
            shards,
            threads: experiment.threads,
            rounds: self.rounds.unwrap_or(if request.budget.is_some() { 1 } else { ROUNDS }),
            max_running: self.max_running.or(sbatch.max_running),
            report_options: SbatchOptions::parse(&for_report)?.for_array().collect(),
            request,
            sbatch,
            environment: Default::default(),
        };
        let cards = settings.sbatch.cards(&settings.environment);
        if experiment.gpu && cards > 1 {
            remark!(
                "Each task asks for {cards} cards, but uses only one. Ask for one card, and for more --shards."
            );
        }
        let out = std::path::absolute(&experiment.out)?;
        if self.dry_run {
            cluster::print_scripts(&settings, &out).map(|()| true)
        } else {
            cluster::submit(settings, &out, &|results, is_done| {
                publish_a_round(results, &experiment.view(), &out, is_done)
            })
        }
    }
}
