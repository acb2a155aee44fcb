//! The prompts of interactive sessions, and the answers that follow them.

use crate::input::fault::Reading;
use crate::input::source::{Edits, filled_lines};
use crate::input::vocabulary::{Function, Role, role_of};

#[derive(Clone, Copy, PartialEq)]
enum Prompt {
    /// Before a statement that may go on over lines without a prompt.
    Input,
    /// Before a statement that ends with its line, if it is complete there. An answer has no label.
    Line,
    /// Before a line of a statement.
    Part,
    /// The same, in a session that has had another prompt.
    Continuation,
    Answer,
}

/// How a line starts, with `#` for a number; the system; and what follows.
const PROMPTS: [(&str, &str, Prompt); 24] = [
    (">>>", "Python", Prompt::Line),
    ("sage:", "Sage", Prompt::Line),
    ("julia>", "Julia", Prompt::Line),
    (">>", "MATLAB", Prompt::Line),
    ("octave:#>", "Octave", Prompt::Line),
    ("In [#]:", "IPython", Prompt::Line),
    ("? ", "PARI", Prompt::Line),
    ("gp >", "PARI", Prompt::Line),
    ("(#:#) gp >", "PARI", Prompt::Line),
    ("i# : ", "Macaulay2", Prompt::Line),
    ("In[#]:=", "Mathematica", Prompt::Input),
    ("(%i#)", "Maxima", Prompt::Input),
    ("gap>", "GAP", Prompt::Input),
    (">", "Maple, Magma, Singular", Prompt::Part),
    ("....:", "Sage", Prompt::Continuation),
    ("...:", "IPython", Prompt::Continuation),
    ("...", "Python", Prompt::Continuation),
    ("Out[#]=", "Mathematica", Prompt::Answer),
    ("Out[#]//InputForm=", "Mathematica", Prompt::Answer),
    ("Out[#]:", "IPython", Prompt::Answer),
    ("(%o#)", "Maxima", Prompt::Answer),
    ("%# =", "PARI", Prompt::Answer),
    ("o# = ", "Macaulay2", Prompt::Answer),
    ("o# : ", "Macaulay2", Prompt::Answer),
];

/// Leaves the statements of a session. An answer is dropped if its question is there, and is
/// otherwise the value itself. Any other line stays, as a statement of its own.
pub(super) fn remove(text: &str, edits: &mut Edits) -> Reading<()> {
    let is_macaulay2 = is_macaulay2_session(text);
    let mut session = Session::default();
    for (at, line) in filled_lines(text) {
        let content = line.trim_start();
        let is_possible = |&&(_, system, prompt): &&(&str, &str, Prompt)| {
            (system != "Macaulay2" || is_macaulay2) && (prompt != Prompt::Continuation || session.has_input)
        };
        let mut possible = PROMPTS.iter().filter(is_possible);
        let found = possible.find_map(|&(pattern, _, prompt)| Some((prompt, after_pattern(content, pattern)?)));
        if found.is_none() && session.last.is_none() {
            continue;
        }
        let (prompt, statement) = found.map_or((None, content), |(prompt, rest)| (Some(prompt), rest));
        match session.take_line(prompt, statement) {
            Some(mark) => edits.replace(at..at + line.len() - statement.len(), mark),
            None => edits.replace(at..at + line.len(), ""),
        }
    }
    Ok(())
}

#[derive(Default)]
struct Session {
    has_input: bool,
    /// The prompt of the statement in progress.
    last: Option<Prompt>,
    /// Its open brackets, and whether it ends in an operator.
    depth: i64,
    is_open: bool,
    /// Whether it starts by asking for factors, and whether it also ends so. The system then prints them.
    asks_for_factors: bool,
    is_answered: bool,
}

impl Session {
    /// What takes the place of the line's prompt, or `None` to drop the whole line.
    fn take_line(&mut self, prompt: Option<Prompt>, statement: &str) -> Option<&'static str> {
        let is_complete = self.depth <= 0 && !self.is_open;
        let prompt = match prompt {
            None if is_complete && self.last == Some(Prompt::Line) && self.is_answered => Some(Prompt::Answer),
            None if is_complete && self.has_input && self.last != Some(Prompt::Input) => Some(Prompt::Input),
            Some(Prompt::Line) if !is_complete && self.last == Some(Prompt::Line) => Some(Prompt::Continuation),
            prompt => prompt,
        };
        let mark = match prompt {
            None | Some(Prompt::Continuation | Prompt::Part) => " ",
            Some(_) => {
                self.has_input |= prompt != Some(Prompt::Answer);
                self.last = prompt;
                self.depth = 0;
                self.asks_for_factors = asks_for_factors(statement);
                ";"
            }
        };
        self.is_answered = self.asks_for_factors && statement.trim_end().ends_with(')');
        let count = |brackets: [char; 3]| statement.matches(brackets).count() as i64;
        self.depth += count(['(', '[', '{']) - count([')', ']', '}']);
        let is_import = statement.contains("import ");
        let end = statement.trim_end();
        self.is_open = end.is_empty() || (end.ends_with(['+', '-', '*', '/', '^', ',', '=']) && !is_import);
        (!(self.has_input && self.last == Some(Prompt::Answer))).then_some(mark)
    }
}

/// Whether a statement is one call such as `factor(f)` or `f.factor()`, and assigns nothing.
fn asks_for_factors(statement: &str) -> bool {
    let statement = statement.trim();
    let is_unchanged = |word: Option<&str>| {
        let word = word.and_then(|word| word.rsplit('.').next());
        word.and_then(role_of) == Some(Role::Call(Function::Unchanged))
    };
    let is_call = is_unchanged(statement.split('(').next()) || is_unchanged(statement.strip_suffix("()"));
    is_call && !statement.contains('=')
}

/// Macaulay2's prompts look like other systems' definitions. Those are used again, and a prompt is not.
fn is_macaulay2_session(text: &str) -> bool {
    let prompt_of = |line| ["i# : ", "o# = ", "o# : "].iter().find_map(|pattern| after_pattern(line, pattern));
    let is_label = |word: &str| ["i#", "o#"].iter().any(|pattern| after_pattern(word, pattern) == Some(""));
    let mut statements = filled_lines(text).map(|(_, line)| prompt_of(line).unwrap_or(line));
    after_pattern(text.trim_start(), "i# : ").is_some()
        && !statements.any(|statement| statement.split(|c: char| !c.is_alphanumeric()).any(is_label))
}

/// The rest of a line that starts as `pattern` says.
fn after_pattern<'t>(line: &'t str, pattern: &str) -> Option<&'t str> {
    pattern.chars().try_fold(line, |rest, wanted| match wanted {
        '#' => Some(rest.strip_prefix(|c: char| c.is_ascii_digit())?.trim_start_matches(|c: char| c.is_ascii_digit())),
        _ => rest.strip_prefix(wanted),
    })
}
