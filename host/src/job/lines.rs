//! Where things stand in a text, for messages.

/// The files that were read as one text, each with the line at which it starts there. One file alone needs none.
#[derive(Clone, Debug, Default)]
pub(crate) struct Files(pub Vec<(usize, String)>);

impl Files {
    pub fn describe(&self, line: usize) -> String {
        match self.0.iter().rfind(|(start, _)| *start <= line) {
            Some((start, name)) => format!("{name}, line {}", line - start + 1),
            None => format!("line {line}"),
        }
    }
}

/// The line of each of some equations. Those of a matrix have none.
#[derive(Clone, Debug, Default)]
pub(crate) struct Lines {
    pub lines: Vec<usize>,
    pub files: Files,
}

impl Lines {
    pub fn describe(&self, equation: usize) -> String {
        let place = self.lines.get(equation).map_or(String::new(), |&line| format!("{}: ", self.files.describe(line)));
        format!("{place}equation {}", equation + 1)
    }
}
