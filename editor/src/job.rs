//! What the server and a worker tell each other, as one line of JSON for each message.
//!
//! Places are already those of the protocol, so the server needs no arithmetic on text.

use std::io::{self, Write};

use lsp_types::{Location, Position, Range, Uri};
use serde::{Deserialize, Serialize};

#[derive(Serialize, Deserialize)]
pub struct Job {
    pub task: Task,
    /// The document that the task is about.
    pub uri: Uri,
    /// Every open document with its text.
    pub texts: Vec<(Uri, String)>,
}

#[derive(Serialize, Deserialize)]
pub enum Task {
    /// Gives errors, names and verdicts, each as soon as it is known.
    Analyse,
    /// Answers with the mentions of a name, in the open documents and the folders of the workspace.
    References { position: Position, with_definition: bool, folders: Vec<String> },
    /// Answers with a code action for each counterexample that makes a failing test.
    Tests(Vec<Example>),
}

#[derive(Serialize, Deserialize)]
pub enum Update {
    /// The text is a program if there are none.
    Errors(Vec<Remark>),
    /// `files` has the real path of each file that the analysis asked for, even if it is missing.
    Names {
        names: Vec<Name>,
        files: Vec<String>,
    },
    Verdicts(Vec<Remark>),
    Answer(serde_json::Value),
    /// The message of a panic.
    Fault(String),
}

/// An error, a verdict or a warning, at a place.
#[derive(Clone, Serialize, Deserialize)]
pub struct Remark {
    pub location: Location,
    pub kind: Kind,
    /// What tells it from others at its place, whichever document's analysis made it.
    pub identity: String,
    pub message: String,
    /// Its own place, if this is a copy that shows it in the analysed document.
    pub origin: Option<Location>,
    pub example: Option<Example>,
}

/// From the best to the worst.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub enum Kind {
    Proved,
    Assumed,
    Unproved,
    Fails,
    Warning,
    Error,
}

/// A counterexample that needs no unknown code.
#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub struct Example {
    /// What is checked, in a few words.
    pub title: String,
    pub client: String,
    pub input: Option<String>,
    /// The error that it gives.
    pub message: String,
}

/// A definition or a required file, with its mentions in the analysed document.
#[derive(Serialize, Deserialize)]
pub struct Name {
    pub text: String,
    pub definition: Location,
    pub contracts: Vec<String>,
    pub mentions: Vec<Range>,
}

impl Remark {
    /// One that is not the verdict on a check.
    pub fn plain(kind: Kind, location: Location, message: String) -> Remark {
        Remark { location, kind, identity: message.clone(), message, origin: None, example: None }
    }
}

impl Kind {
    /// The word for it, if it is a verdict.
    pub fn verdict(self) -> Option<&'static str> {
        match self {
            Kind::Proved => Some("proved"),
            Kind::Assumed => Some("assumed"),
            Kind::Unproved => Some("unproved"),
            Kind::Fails => Some("fails"),
            Kind::Warning | Kind::Error => None,
        }
    }
}

/// Where something is said of a document as a whole.
pub fn start_of(uri: &Uri) -> Location {
    Location::new(uri.clone(), Range::default())
}

/// Whether a cursor is in a range or just after it.
pub fn touches(range: Range, cursor: Position) -> bool {
    range.start <= cursor && cursor <= range.end
}

pub fn send(message: &impl Serialize, to: &mut impl Write) -> io::Result<()> {
    to.write_all((serde_json::to_string(message)? + "\n").as_bytes())?;
    to.flush()
}
