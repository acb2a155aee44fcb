//! LaTeX, as the plain text that it typesets.

use std::collections::BTreeSet;

use crate::input::fault::{Reading, refusal};
use crate::input::language::shared::{Cause, greek_letter, is_among, unsupported};
use crate::input::source::{Edits, first_line};

/// Commands that have a plain spelling.
const SPELLINGS: [(&str, &str); 4] = [
    ("cdot times ast", "*"),
    ("div", "/"),
    ("left right big Big bigg Bigg bigl bigr Bigl Bigr biggl biggr Biggl Biggr", ""),
    ("displaystyle textstyle quad qquad nonumber hline , ; : ! [ (", " "),
];
const FRACTIONS: [&str; 4] = ["frac", "dfrac", "tfrac", "cfrac"];
/// Commands whose argument is one name.
const UPRIGHT: [&str; 5] = ["mathrm", "mathit", "text", "operatorname", "mathtt"];
const MATRICES: [&str; 7] = ["matrix", "pmatrix", "bmatrix", "Bmatrix", "vmatrix", "smallmatrix", "array"];
/// Environments around one formula, which may be broken into lines.
const DISPLAYS: [&str; 8] = ["equation", "displaymath", "math", "align", "aligned", "split", "multline", "gather"];
/// A longer run of letters is more likely a name than a product.
const MAX_PRODUCT_LETTERS: usize = 3;

/// Greek letters that are functions before a parenthesis.
const CALLED_LETTERS: &str = "zeta Gamma psi Psi";

/// How surely a text is LaTeX.
#[derive(PartialEq)]
pub(in crate::input) enum Marks {
    None,
    /// It has commands, which may also be in another dialect's comment.
    Commands,
    /// It has dollars around it, or braces that would otherwise pass for plain text.
    Sure,
}

pub(in crate::input) fn marks(text: &str) -> Marks {
    let is_dollar_math = text.trim_start().starts_with('$') && text.trim_end().ends_with('$');
    match () {
        () if is_dollar_math || has_only_braces(text) => Marks::Sure,
        () if has_commands(text) => Marks::Commands,
        () => Marks::None,
    }
}

/// Whether a word is a function, and so one name.
fn is_function(word: &str) -> bool {
    word == "det" || unsupported(word).is_some()
}

/// Translates the text, and returns warnings. A `listed` name is never split into letters.
pub(in crate::input) fn translate(text: &str, listed: &[String], edits: &mut Edits) -> Reading<Vec<String>> {
    let has_commands = has_commands(text);
    let mut translator = Translator {
        text,
        at: 0,
        edits,
        listed,
        has_commands,
        is_in_dollars: false,
        open: Vec::new(),
        products: BTreeSet::new(),
    };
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
        let is_letter = greek_letter(name).is_some() || is_function(name) || name == "binom";
        let is_word = name.len() > 1 && (is_known || is_letter || matches!(name, "begin" | "pmod" | "bmod"));
        let opens_math = matches!(name, "[" | "(") && text[..at].trim_start().is_empty();
        let is_named_letter = text[at..].starts_with("\\[") && greek_letter(command_name(&text[at + 2..])).is_some();
        (is_word || name == "," || (opens_math && !is_named_letter)) && !text[..at].ends_with('\\')
    };
    memchr::memchr_iter(b'\\', text.as_bytes()).any(is_command)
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
    /// The first group of a fraction, and of a binomial coefficient; and the second of either.
    Numerator,
    Upper,
    Denominator,
    Matrix {
        is_determinant: bool,
    },
    Display,
}

struct Translator<'t, 'e, 'o> {
    text: &'t str,
    at: usize,
    edits: &'e mut Edits<'o>,
    listed: &'t [String],
    has_commands: bool,
    is_in_dollars: bool,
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
        let rest = self.rest();
        let first = rest.chars().next().unwrap_or(' ');
        let after = &rest[first.len_utf8()..];
        match first {
            '\\' => return self.command(),
            '%' => self.replace(first_line(rest).len(), " "),
            '$' => return self.dollars(),
            '~' | '\n' | '\r' | '\t' => self.replace(1, " "),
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
            '^' if after.starts_with("{(")
                && argument(after).is_some_and(|(inside, _)| inside.ends_with(')') && !inside.contains(['+', '-'])) =>
            {
                return self.refuse("this may be a derivative or a label: write an exponent without parentheses");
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
            "pmod" | "bmod" => return self.refuse(Cause::FiniteField.explain(name)),
            "]" | ")" => self.close_formula(after)?,
            "binom" => self.two_groups(after, Open::Upper, " binomial((")?,
            "sqrt" if after.trim_start().starts_with('[') => {
                return self.refuse("write this root as a power, as in 2^{1/3}");
            }
            "ell" => self.name("ell", after)?,
            _ if FRACTIONS.contains(&name) => self.fraction(after)?,
            _ if UPRIGHT.contains(&name) => {
                let word = argument(after).filter(|(word, _)| word.chars().all(char::is_alphanumeric));
                let Some((word, after)) = word else { return self.refuse("this text within LaTeX is no name") };
                if name == "operatorname" && !is_function(word) {
                    return self.refuse(format!("the function {word} is not read"));
                }
                self.name(word, after)?;
            }
            _ if greek_letter(name).is_some() => self.name(name, after)?,
            _ => match spelling(name) {
                Some(plain) => self.replace_until(after, plain),
                None if is_function(name) => self.replace_until(after, &format!(" {name} ")),
                None => return self.refuse(format!("the LaTeX command \\{name} is not read")),
            },
        }
        Ok(())
    }

    /// One dollar or two, which open a formula or close it.
    fn dollars(&mut self) -> Reading<()> {
        let after = self.rest().trim_start_matches('$');
        self.is_in_dollars = !self.is_in_dollars;
        if !self.is_in_dollars {
            return self.close_formula(after);
        }
        self.replace_until(after, " ");
        Ok(())
    }

    fn close_formula(&mut self, after: &str) -> Reading<()> {
        if !after.trim_start_matches(|c: char| c.is_whitespace() || ".,".contains(c)).is_empty()
            && !after.trim_start().starts_with('%')
        {
            return self.refuse("more follows this formula: keep only one");
        }
        self.replace_until(after, " ");
        Ok(())
    }

    /// The start of a command with two arguments in braces.
    fn two_groups(&mut self, after: &'t str, first: Open, plain: &str) -> Reading<()> {
        let Some(inside) = after.trim_start().strip_prefix('{') else {
            return self.refuse("put both parts of this in braces");
        };
        self.open.push((self.at, first));
        self.replace_until(inside, plain);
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
            Some((_, Open::Display)) if self.open.is_empty() && after.contains("\\begin") => {
                return self.refuse("more follows this formula: keep only one");
            }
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
            _ if is_derivative(after) => {
                return self.refuse("this is a derivative, which is not read in LaTeX: write diff(f, x)");
            }
            [b'{', ..] => self.two_groups(after, Open::Numerator, " ((")?,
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
            Some((at, first @ (Open::Numerator | Open::Upper))) => {
                let Some(denominator) = self.rest()[1..].trim_start().strip_prefix('{') else {
                    return self.refuse("put both parts of this fraction in braces");
                };
                self.open.push((at, Open::Denominator));
                self.replace_until(denominator, if first == Open::Upper { "), (" } else { ")/(" });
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
            || is_function(word)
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
        if is_argument(after, is_among(CALLED_LETTERS, name)) && name != "det" {
            return self.refuse(format!("{name} may be a function here: for a product write \\cdot"));
        }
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

/// Whether the two groups of a fraction are like `{d}{dx}` or `{d^2 f}{d x^2}`.
fn is_derivative(groups: &str) -> bool {
    let after_d = |group: &'_ str| {
        let inside = group.trim_start().strip_prefix('{')?.trim_start();
        ["d", "\\mathrm{d}", "\\text{d}", "{\\rm d}", "{d}"]
            .iter()
            .find_map(|d| inside.strip_prefix(d))
            .map(|rest| rest.trim_start().chars().next())
    };
    let mut depth = 0;
    let closes = |byte: u8| {
        depth += i32::from(byte == b'{') - i32::from(byte == b'}');
        depth == 0
    };
    let second =
        after_d(groups).and_then(|_| groups.bytes().position(closes)).and_then(|end| after_d(groups.get(end + 1..)?));
    second.flatten().is_some_and(|next| next.is_alphabetic() || "\\{".contains(next))
}

/// Whether what follows a name is its argument: any parenthesis after a function, and else one around no sum.
fn is_argument(after: &str, is_function: bool) -> bool {
    let after = if is_function { after.trim_start() } else { after };
    let Some(inside) = after.strip_prefix("\\left(").or_else(|| after.strip_prefix('(')) else { return false };
    let first_mark = inside.trim_start().trim_start_matches('-').chars().find(|c| "+-()".contains(*c));
    is_function || (first_mark == Some(')') && after.starts_with('\\'))
}
