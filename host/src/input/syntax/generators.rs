//! Statements that give names to a ring and to its variables.

use super::names::Brackets;
use super::parser::Parser;
use super::ring::Generated;
use super::token::{Kind, Token};
use super::tree::{NodeKind, StatementKind};
use crate::input::dialects::candidates::Others;
use crate::input::fault::{Reading, refusal};
use crate::input::language::description::{Feature, Made, Mark};
use crate::job::names::plain_fault;

/// The names at the left of an assignment.
#[derive(Default)]
struct Targets {
    words: Vec<Token>,
    /// Those in `<x, y>`.
    generators: Vec<Token>,
}

impl Parser<'_> {
    /// Passes `R.<x,y> = QQ[]`, `x, y = symbols("x y")` and their kin, and says whether it was one.
    pub fn ring_declaration(&mut self) -> Reading<bool> {
        let (targets, sign) =
            self.targets().map_or((Targets::default(), None), |(targets, sign)| (targets, Some(sign)));
        let value = sign.map_or(self.token, |sign| self.after(&sign));
        let names_generators = !targets.generators.is_empty() && self.requires(Feature::NamedGenerators);
        if !names_generators && !self.starts_ring(value, sign.is_some()) {
            return Ok(false);
        }
        if let Some(sign) =
            sign.filter(|sign| self.mark(sign, Others::AreDropped, |mark| mark == Mark::Define).is_none())
        {
            self.token = sign;
            return Err(self.unexpected("the sign of a definition"));
        }
        self.token = value;
        if names_generators && self.number_field(&targets.generators)? {
            let names = vec![self.spelling(&targets.generators[0]).to_owned()];
            return self.bind(&targets.words, &Generated { made: Made::Ring, names, declares: false }).map(|()| true);
        }
        let mut generated = self.ring()?;
        for generator in &targets.generators {
            let name = self.declare(generator)?;
            self.names[name].is_array = self.text()[..generator.start].ends_with('[');
        }
        if names_generators {
            generated = Generated {
                made: Made::Ring,
                names: targets.generators.iter().map(|name| self.spelling(name).to_owned()).collect(),
                declares: false,
            };
        }
        self.bind(&targets.words, &generated).map(|()| true)
    }

    /// The names before the sign of a definition, and that sign.
    fn targets(&self) -> Option<(Targets, Token)> {
        let mut targets = Targets::default();
        let mut is_in_angles = false;
        for (index, token) in self.upcoming().enumerate() {
            match (token.kind, self.spelling(&token)) {
                _ if index > 0 && token.after_line => return None,
                (Kind::Word, _) if is_in_angles => targets.generators.push(token),
                (Kind::Word, _) if !self.after(&token).touches('(') => targets.words.push(token),
                (_, "<") => is_in_angles = true,
                (_, ">" | "," | "(" | ")" | ".") => {}
                (_, "[" | "]") if is_in_angles => {}
                (_, ">=") if is_in_angles => return Some((targets, Token { start: token.start + 1, ..token })),
                (_, "=" | ":=") if !targets.words.is_empty() => return Some((targets, token)),
                _ => return None,
            }
        }
        None
    }

    fn bind(&mut self, targets: &[Token], generated: &Generated) -> Reading<()> {
        let at = self.passed;
        let variables = match (generated.made, targets) {
            (Made::Ring | Made::Both, [ring, variables @ ..]) => {
                let name = self.declare(ring)?;
                self.names[name].is_declared = false;
                self.names[name].ring = Some(generated.names.clone().into());
                variables
            }
            _ => targets,
        };
        if generated.declares && variables.is_empty() {
            for name in &generated.names {
                let name = self.names.intern_made(name, at);
                self.declare_name(name, at)?;
            }
        }
        match (variables, &generated.names[..]) {
            ([], _) => Ok(()),
            ([target], [])
                if generated.made == Made::Variables && !std::mem::replace(&mut self.has_unnamed_variable, true) =>
            {
                self.declare(target).map(drop)
            }
            ([target], names @ [_, _, ..]) => self.alias(target, names),
            (_, names) if names.len() == variables.len() => {
                variables.iter().zip(names.chunks(1)).try_for_each(|(target, name)| self.alias(target, name))
            }
            _ => Err(refusal(
                variables[0].start,
                "it is not clear which variable each of these names is: name them all on both sides",
            )),
        }
    }

    /// Lets a word stand for the variable that prints as a name, or for a list of such.
    fn alias(&mut self, target: &Token, names: &[String]) -> Reading<()> {
        let word = self.declare(target)?;
        if matches!(names, [name] if name == self.spelling(target) || plain_fault(name).is_some()) {
            return Ok(());
        }
        let first_node = self.tree.nodes.len();
        for name in names {
            let variable = self.names.intern_made(name, target.start);
            self.declare_name(variable, target.start)?;
            self.emit_name(variable, target.start);
        }
        if names.len() > 1 {
            self.emit(target.start, NodeKind::List(Brackets::Round, names.len() as u32));
        }
        self.names[word].is_defined = true;
        self.push_statement(StatementKind::Alias(word), target.start, first_node);
        Ok(())
    }
}
