//! What the program and a worker process say to each other. Both sides use these types.
//!
//! A message is a line with a mark, the length of an attachment, and JSON. The bytes of the
//! attachment follow it.

use crate::model::{Errors, Plugins, Probe, WorkDone};
use serde::{Deserialize, Serialize, de::DeserializeOwned};
use std::collections::BTreeMap;
use std::io::{self, BufRead, Write};
use std::path::PathBuf;

/// Python may print while it starts, so a message begins with this.
const MARK: &str = "magic-dr:";

#[derive(Serialize, Deserialize)]
pub enum Request {
    Load {
        paths: Vec<PathBuf>,
    },
    /// Makes this the problem of the next starts.
    Build(ProblemRequest),
    /// If there is an attachment, it is the snapshot from which the start goes on.
    Begin {
        method: String,
        seed: u32,
        detect_traps: bool,
    },
    Advance {
        iterations: u64,
    },
    Snapshot,
    Probe {
        method: String,
    },
}

#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub struct ProblemRequest {
    pub problem: String,
    pub formulation: String,
    pub order: usize,
    pub values: Option<Vec<i64>>,
    pub clues: Vec<(usize, i64)>,
    /// The first request that names a file has its content as the attachment.
    pub file: Option<FileName>,
    /// The seed of the start, if each start draws its own problem.
    pub seed: Option<u32>,
}

#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub struct FileName {
    pub name: String,
    pub digest: u64,
}

#[derive(Serialize, Deserialize)]
pub enum Reply {
    Loaded(Loaded),
    /// The order is the first length of the problem's shape.
    Built {
        order: usize,
        /// What the code has warned of while it read a file.
        warnings: Vec<String>,
    },
    Progress(StartReply),
    Probe(Probe),
    /// The attachment is the snapshot. A generator has none.
    Snapshot,
    /// The snapshot of `Begin` does not fit.
    BadSnapshot(String),
    Error(String),
    /// The worker is still at the request, and has used so much CPU time on it.
    Heartbeat {
        cpu_seconds: f64,
    },
}

/// What the plugins define, and what they run on.
#[derive(Default, Serialize, Deserialize)]
pub struct Loaded {
    pub plugins: Plugins,
    pub method_signatures: BTreeMap<String, Signature>,
    pub problem_signatures: BTreeMap<String, Signature>,
    pub python: String,
    pub numpy: String,
}

/// The arguments of a user's function, past those that the program itself gives.
#[derive(Default, Serialize, Deserialize)]
pub struct Signature {
    pub keywords: Vec<String>,
    /// The keywords without a default.
    pub required: Vec<String>,
    /// Whether it has `**keywords`.
    pub takes_any_keyword: bool,
    /// The type of each default that is a `bool`, a `number` or `None`, by its keyword.
    pub defaults: BTreeMap<String, String>,
}

#[derive(Default, Serialize, Deserialize)]
pub struct StartReply {
    pub outcome: Outcome,
    pub iterations: u64,
    /// The calls of the sets since the seed.
    pub projections: Option<u64>,
    /// The CPU time since `Begin`.
    pub seconds: f64,
    /// The work since `Begin`.
    pub work: WorkDone,
    pub errors: Option<Box<Errors>>,
}

#[derive(Default, Serialize, Deserialize)]
pub enum Outcome {
    #[default]
    Running,
    Solved(Vec<i64>),
    WithinTolerance,
    Trapped,
    /// It has the cause in words.
    Failed(String),
}

pub struct Message<T> {
    pub body: T,
    pub attachment: Vec<u8>,
}

pub fn write(to: &mut impl Write, body: &impl Serialize, attachment: &[u8]) -> io::Result<()> {
    let line = format!("{MARK}{} {}\n", attachment.len(), serde_json::to_string(body)?);
    to.write_all(line.as_bytes())?;
    to.write_all(attachment)
}

/// `None` at the end of the stream.
pub fn read<T: DeserializeOwned>(from: &mut impl BufRead) -> io::Result<Option<Message<T>>> {
    let mut line = Vec::new();
    while from.read_until(b'\n', &mut line)? > 0 {
        let text = String::from_utf8_lossy(&line);
        if let Some((length, json)) =
            text.split_once(MARK).and_then(|(_, rest)| rest.split_once(' '))
        {
            let mut attachment = vec![0; length.parse().map_err(io::Error::other)?];
            from.read_exact(&mut attachment)?;
            return Ok(Some(Message { body: serde_json::from_str(json)?, attachment }));
        }
        line.clear();
    }
    Ok(None)
}
