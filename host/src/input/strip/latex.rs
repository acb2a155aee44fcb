//! LaTeX, as the plain text that it typesets.

use std::collections::BTreeSet;

use crate::input::fault::{Reading, refusal};
use crate::input::source::{Edits, first_line};
use crate::input::vocabulary::{Role, greek_letter, role_of};

/// Commands that have a plain spelling.
const SPELLINGS: [(&str, &str); 4] = [
    ("cdot times ast", "*"),
    ("div", "/"),
    ("left right big Big bigg Bigg bigl bigr Bigl Bigr biggl biggr Biggl Biggr", ""),
    ("displaystyle textstyle quad qquad nonumber hline , ; : ! [ ] ( )", " "),
];
const FRACTIONS: [&str; 4] = ["frac", "dfrac", "tfrac", "cfrac"];
/// Commands whose argument is one name.
const UPRIGHT: [&str; 5] = ["mathrm", "mathit", "text", "operatorname", "mathtt"];
const MATRICES: [&str; 7] = ["matrix", "pmatrix", "bmatrix", "Bmatrix", "vmatrix", "smallmatrix", "array"];
/// Environments around one formula, which may be broken into lines.
const DISPLAYS: [&str; 8] = ["equation", "displaymath", "math", "align", "aligned", "split", "multline", "gather"];
/// A longer run of letters is more likely a name than a product.
const MAX_PRODUCT_LETTERS: usize = 3;

/// Translates the text if it is LaTeX, and returns warnings. A `listed` name is never split into letters.
pub(super) fn translate(text: &str, listed: &[String], edits: &mut Edits) -> Reading<Vec<String>> {
    let has_commands = has_commands(text);
    let is_dollar_math = text.trim_start().starts_with('$') && text.trim_end().ends_with('$');
    if !has_commands && !is_dollar_math && !has_only_braces(text) {
        return Ok(Vec::new());
    }
    let mut translator =
        Translator { text, at: 0, edits, listed, has_commands, open: Vec::new(), products: BTreeSet::new() };
    while translator.at < text.len() {
        translator.step()?;
    }
    if let Some(&(at, _)) = translator.open.last() {
        return Err(refusal(at, "this is never closed: is the text cut short?"));
    }
    let products: Vec<_> = translator.products.into_iter().take(5).collect();
    let warning = format!("in LaTeX, adjacent letters are read as a product: {}", products.join(", "));
    Ok(if products.is_empty() { Vec::new() } else { vec![warning] })
}

fn has_commands(text: &str) -> bool {
    let is_command = |at: usize| {
        let name = command_name(&text[at + 1..]);
        let is_known = spelling(name).is_some() || FRACTIONS.contains(&name) || UPRIGHT.contains(&name);
        let is_letter = greek_letter(name).is_some() || role_of(name).is_some();
        let is_word = name.len() > 1 && (is_known || is_letter || matches!(name, "begin" | "pmod" | "bmod"));
        let opens_math = matches!(name, "[" | "(") && text[..at].trim_start().is_empty();
        let is_named_letter = text[at..].starts_with("\\[") && greek_letter(command_name(&text[at + 2..])).is_some();
        (is_word || name == "," || (opens_math && !is_named_letter)) && !text[..at].ends_with('\\')
    };
    if !text.contains('\\') {
        return false;
    }
    // Another system's comment may well quote LaTeX.
    let code = text.find(['#']).unwrap_or(text.len()).min(text.find("(*").unwrap_or(text.len()));
    let code = code.min(text.find("//").unwrap_or(text.len()));
    text[..code].match_indices('\\').any(|(at, _)| is_command(at))
}

/// Whether braces around exponents or subscripts are the only sign of LaTeX.
fn has_only_braces(text: &str) -> bool {
    (text.contains("^{") || text.contains("_{")) && !text.contains(['*', '#', ',', ';', '=', '\t', '\\', '['])
}

/// The letters after a backslash, or its one other character.
fn command_name(text: &str) -> &str {
    let letters = text.bytes().take_while(u8::is_ascii_alphabetic).count();
    &text[..if letters > 0 { letters } else { text.chars().next().map_or(0, char::len_utf8) }]
}

fn spelling(command: &str) -> Option<&'static str> {
    let found = SPELLINGS.iter().find(|(commands, _)| commands.split(' ').any(|listed| listed == command));
    found.map(|&(_, plain)| plain).or(command.chars().all(char::is_whitespace).then_some(" "))
}

#[derive(Clone, Copy, PartialEq)]
enum Open {
    Group,
    Numerator,
    Denominator,
    Matrix { is_determinant: bool },
    Display,
}

struct Translator<'t, 'e, 'o> {
    text: &'t str,
    at: usize,
    edits: &'e mut Edits<'o>,
    listed: &'t [String],
    has_commands: bool,
    /// What has been opened, and where.
    open: Vec<(usize, Open)>,
    /// The runs of letters that were split.
    products: BTreeSet<&'t str>,
}

impl<'t> Translator<'t, '_, '_> {
    fn rest(&self) -> &'t str {
        &self.text[self.at..]
    }

    /// Replaces the text up to where `rest` starts.
    fn replace_until(&mut self, rest: &str, with: &str) {
        let end = self.text.len() - rest.len();
        self.edits.replace(self.at..end, with);
        self.at = end;
    }

    fn replace(&mut self, len: usize, with: &str) {
        self.replace_until(&self.rest()[len..], with);
    }

    fn refuse<T>(&self, message: impl Into<String>) -> Reading<T> {
        Err(refusal(self.at, message))
    }

    fn in_matrix(&self) -> bool {
        matches!(self.open.last(), Some((_, Open::Matrix { .. })))
    }

    fn step(&mut self) -> Reading<()> {
        // A blank that translation puts after two minus signs would make them Macaulay2's comment.
        let operand = self.text[self.at..].strip_prefix("--");
        if operand.is_some_and(|operand| operand.starts_with(|c: char| !c.is_whitespace() && c != '-')) {
            self.edits.replace(self.at..self.at + 2, "- -");
            self.at += 2;
            return Ok(());
        }
        let rest = self.rest();
        let first = rest.chars().next().unwrap_or(' ');
        let after = &rest[first.len_utf8()..];
        match first {
            '\\' => return self.command(),
            '%' => self.replace(first_line(rest).len(), " "),
            '$' | '~' | '\n' | '\r' | '\t' => self.replace(1, " "),
            '&' if self.in_matrix() => self.replace(1, ","),
            '&' if self.open.last().is_some_and(|open| open.1 == Open::Display) => self.replace(1, " "),
            '[' if self.has_commands => self.replace(1, "("),
            ']' if self.has_commands => self.replace(1, ")"),
            '{' => {
                self.open.push((self.at, Open::Group));
                self.replace(1, "(");
            }
            '}' => return self.close_group(),
            '|' => return self.bar(),
            '^' if self.has_commands && after.bytes().take(2).filter(u8::is_ascii_digit).count() == 2 => {
                return self.refuse("LaTeX raises only the first of these digits: put the exponent in braces");
            }
            '.' | ',' if ends_formula(after) => self.replace(1, ""),
            _ if first.is_alphabetic() => return self.letters(),
            _ => self.at += first.len_utf8(),
        }
        Ok(())
    }

    fn command(&mut self) -> Reading<()> {
        let name = command_name(&self.rest()[1..]);
        let after = &self.rest()[1 + name.len()..];
        match name {
            "\\" => self.line_break(after),
            "begin" => self.begin(after)?,
            "end" => self.end(after)?,
            "{" => self.replace(2, "("),
            "}" => self.replace(2, ")"),
            "pmod" | "bmod" => self.replace_until(after, " mod "),
            "ell" => self.name("ell", after)?,
            _ if FRACTIONS.contains(&name) => self.fraction(after)?,
            _ if UPRIGHT.contains(&name) => {
                let word = argument(after).filter(|(word, _)| word.chars().all(char::is_alphanumeric));
                let Some((word, after)) = word else { return self.refuse("this text within LaTeX is no name") };
                self.name(word, after)?;
            }
            _ if greek_letter(name).is_some() => self.name(name, after)?,
            _ => match (spelling(name), role_of(name)) {
                (Some(plain), _) => self.replace_until(after, plain),
                (_, Some(Role::Call(_) | Role::Refused(_))) => self.replace_until(after, &format!(" {name} ")),
                _ => return self.refuse(format!("the LaTeX command \\{name} is not read")),
            },
        }
        Ok(())
    }

    /// `\\`, perhaps with a length such as `[2pt]`, ends a row unless it is the last.
    fn line_break(&mut self, after: &str) {
        let length = after.strip_prefix('[').and_then(|rest| rest.get(..8).unwrap_or(rest).find(']'));
        let is_length = |len: &usize| ["pt", "mm", "em", "ex", "cm"].iter().any(|unit| after[..=*len].ends_with(unit));
        let after = length.filter(is_length).map_or(after, |len| &after[len + 2..]);
        let plain = match self.in_matrix() {
            true if after.trim_start().starts_with("\\end") => " ",
            true => "],[",
            false => "\n",
        };
        self.replace_until(after, plain);
    }

    fn begin(&mut self, after: &'t str) -> Reading<()> {
        let (name, mut after) = argument(after).unwrap_or(("", after));
        let name = name.trim_end_matches('*');
        let open = match name {
            _ if MATRICES.contains(&name) => Open::Matrix { is_determinant: name == "vmatrix" },
            _ if DISPLAYS.contains(&name) => Open::Display,
            _ => return self.refuse(format!("the LaTeX environment {name} is not read")),
        };
        if name == "array" {
            after = argument(after).map_or(after, |(_, after)| after);
        }
        self.open.push((self.at, open));
        let plain = match open {
            Open::Matrix { is_determinant: true } => " det([[",
            Open::Matrix { is_determinant: false } => " ([[",
            _ => " ",
        };
        self.replace_until(after, plain);
        Ok(())
    }

    fn end(&mut self, after: &'t str) -> Reading<()> {
        let plain = match self.open.pop() {
            Some((_, Open::Matrix { .. })) => "]])",
            Some((_, Open::Display)) => " ",
            _ => return self.refuse("this \\end has no \\begin, or a brace is still open"),
        };
        self.replace_until(argument(after).map_or(after, |(_, after)| after), plain);
        Ok(())
    }

    /// Bars around a matrix are its determinant.
    fn bar(&mut self) -> Reading<()> {
        let before = self.text[..self.at].trim_end().trim_end_matches("\\right").trim_end();
        if self.rest()[1..].trim_start().starts_with("\\begin") {
            self.replace(1, " det(");
        } else if before.ends_with("matrix}") || before.ends_with("array}") {
            self.replace(1, ")");
        } else {
            return self
                .refuse("bars are read only around a matrix: an absolute value is a function, and no polynomial");
        }
        Ok(())
    }

    fn fraction(&mut self, after: &'t str) -> Reading<()> {
        let after = after.trim_start();
        let follows_integer = || {
            let before = self.text[..self.at].trim_end();
            let before_digits = before.trim_end_matches(|c: char| c.is_ascii_digit());
            before_digits.len() < before.len() && !before_digits.ends_with(['^', '_'])
        };
        if follows_integer() && after.trim_start_matches('{').starts_with(|c: char| c.is_ascii_digit()) {
            return self.refuse("this may be a mixed number, or a product: write + or \\cdot before the fraction");
        }
        match after.as_bytes() {
            [b'{', ..] => {
                self.open.push((self.at, Open::Numerator));
                self.replace_until(&after[1..], " ((");
            }
            [a, b, ..] if a.is_ascii_digit() && b.is_ascii_alphanumeric() => {
                self.replace_until(&after[2..], &format!(" ({}/{}) ", &after[..1], &after[1..2]));
            }
            _ => return self.refuse("put both parts of this fraction in braces"),
        }
        Ok(())
    }

    fn close_group(&mut self) -> Reading<()> {
        match self.open.pop() {
            Some((_, Open::Group)) => self.replace(1, ")"),
            Some((_, Open::Denominator)) => self.replace(1, "))"),
            Some((at, Open::Numerator)) => {
                let Some(denominator) = self.rest()[1..].trim_start().strip_prefix('{') else {
                    return self.refuse("put both parts of this fraction in braces");
                };
                self.open.push((at, Open::Denominator));
                self.replace_until(denominator, ")/(");
            }
            _ => return self.refuse("this brace closes nothing"),
        }
        Ok(())
    }

    /// A run of letters is a product of them, unless it is known as one name.
    fn letters(&mut self) -> Reading<()> {
        let rest = self.rest();
        let (word, after) = rest.split_at(rest.find(|c: char| !c.is_alphanumeric()).unwrap_or(rest.len()));
        let count = word.chars().count();
        let is_listed = |name: &String| name.split('_').next() == Some(word);
        let is_one_name = count == 1
            || word.contains(|c: char| c.is_numeric())
            || role_of(word).is_some()
            || greek_letter(word).is_some()
            || self.listed.iter().any(is_listed)
            || (!self.has_commands && count > MAX_PRODUCT_LETTERS);
        if is_one_name {
            return self.name(word, after);
        }
        if count > MAX_PRODUCT_LETTERS {
            return self
                .refuse(format!("{word} may be a name or a product: write \\mathrm{{{word}}}, or put in blanks"));
        }
        self.products.insert(word);
        let spaced: Vec<_> = word.chars().map(String::from).collect();
        let call_gap = if after.starts_with('(') { " " } else { "" };
        self.name(&(spaced.join(" ") + call_gap), after)
    }

    /// Writes a name, with the subscript that `after` may start with.
    fn name(&mut self, name: &str, after: &'t str) -> Reading<()> {
        let is_glued = self.text[..self.at].ends_with(|c: char| c.is_ascii_digit()) && !self.rest().starts_with('\\');
        let gap = if is_glued && !self.has_commands { "" } else { " " };
        let Some(lowered) = after.strip_prefix('_') else {
            // SymPy writes a function's argument in braces.
            let is_applied = after.starts_with(['(', '{']) && !self.rest().starts_with('\\');
            self.replace_until(after, &format!("{gap}{name}{}", if is_applied { "" } else { " " }));
            return Ok(());
        };
        let (subscript, after) = argument(lowered).unwrap_or_else(|| {
            let digits = lowered.bytes().take_while(u8::is_ascii_digit).count();
            let command = lowered.strip_prefix('\\').map(|command| 1 + command_name(command).len());
            let letter = lowered.chars().next().map_or(0, char::len_utf8);
            lowered.split_at(command.unwrap_or(digits.max(letter)))
        });
        let subscript: String = subscript.chars().filter(|c| !" \\".contains(*c)).collect();
        let is_plain = subscript.chars().all(|c| c.is_alphanumeric() || c == ',' || c == '-');
        if subscript.is_empty() || !is_plain {
            return self.refuse("a subscript may hold only letters, digits and commas");
        }
        let is_braced = lowered.starts_with('{');
        let plain = if is_braced { format!(" {name}_{{{subscript}}} ") } else { format!(" {name}_{subscript} ") };
        self.replace_until(after, &plain);
        Ok(())
    }
}

/// What the braces at the start of `text` hold, if that is short, and what follows them.
fn argument(text: &str) -> Option<(&str, &str)> {
    let inside = text.trim_start().strip_prefix('{')?;
    let end = inside.find(['{', '}']).filter(|&end| inside[end..].starts_with('}'))?;
    Some((&inside[..end], &inside[end + 1..]))
}

/// Whether only the end of the formula follows, so that a mark before it is punctuation.
fn ends_formula(after: &str) -> bool {
    let rest = after.trim_start().trim_start_matches('$').trim_start();
    rest.is_empty() || rest.starts_with("\\]") || rest.starts_with("\\end{eq")
}
