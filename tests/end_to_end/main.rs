//! The `henselbox` command, run as a user runs it.

mod algebraic;
mod answers;
mod batches;
mod checkpoints;
mod dialects;
mod elimination;
mod equations;
mod fractions;
mod killing;
mod language;
mod sandbox;
mod surroundings;
mod text;
mod toolbox;

use std::io::Write;
use std::process::{Command, Stdio};

use serde_json::Value;

/// A finished run.
#[derive(Debug)]
struct Run {
    status: Option<i32>,
    out: String,
    err: String,
}

fn command(arguments: &[&str]) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_henselbox"));
    command.args(arguments).stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
    command
}

fn run_with_input(arguments: &[&str], input: impl AsRef<[u8]>) -> Run {
    let mut child = command(arguments).spawn().unwrap();
    // The command may well refuse its arguments before it reads anything.
    drop(child.stdin.take().unwrap().write_all(input.as_ref()));
    let output = child.wait_with_output().unwrap();
    let [out, err] = [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
    Run { status: output.status.code(), out, err }
}

fn run(arguments: &[&str]) -> Run {
    run_with_input(arguments, "")
}

/// Factors a text or a module that comes on standard input.
fn factor(input: impl AsRef<[u8]>, flags: &[&str]) -> Run {
    run_with_input(&[&["factor", "-"], flags].concat(), input)
}

impl Run {
    /// The answer, on one line.
    #[track_caller]
    fn answer(&self) -> String {
        assert_eq!(self.status, Some(0), "{}", self.err);
        self.out.trim_end().replace('\n', " ")
    }

    #[track_caller]
    fn json(&self) -> Value {
        serde_json::from_str(&self.answer()).unwrap()
    }

    #[track_caller]
    fn assert_fails(&self, status: i32, cause: &str) {
        assert!(
            self.status == Some(status) && self.err.contains(cause) && self.out.is_empty(),
            "wanted {status}, {cause:?}: {self:?}"
        );
    }
}

/// The terms and the multiplicity of each factor.
fn shape(answer: &Value) -> Vec<[u64; 2]> {
    answer["factors"]
        .as_array()
        .unwrap()
        .iter()
        .map(|factor| ["terms", "multiplicity"].map(|key| factor[key].as_u64().unwrap()))
        .collect()
}
