//! The choices that change only the report. No result folder stores them.

use crate::profile::Measure;
use magic_experiment::model::MethodName;

#[derive(Clone, Default)]
pub struct View {
    /// It takes the place of the run's own baseline.
    pub baseline: Option<MethodName>,
    /// Without one, projections decide, unless a method that makes none is not beaten in time.
    pub measure: Option<Measure>,
    /// Whether the starts of one instance are compared as they ran.
    pub is_without_restarts: bool,
}

impl View {
    /// The work that tables and figures go by.
    pub(crate) fn work(&self) -> Measure {
        self.measure.unwrap_or(Measure::Projections)
    }

    /// That work, and the time beside it.
    pub(crate) fn measures(&self) -> Vec<Measure> {
        let mut measures = vec![self.work(), Measure::Seconds];
        measures.dedup();
        measures
    }

    /// The words of a command line that make these choices, apart from the baseline.
    pub fn as_options(&self) -> Vec<String> {
        let mut words = Vec::new();
        if let Some(measure) = self.measure {
            words.extend(["--measure".into(), measure.name().into()]);
        }
        if self.is_without_restarts {
            words.push("--no-restarts".into());
        }
        words
    }
}
