//! The smallest parts of a text.

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Kind {
    /// Digits, perhaps with a decimal point.
    Number,
    /// Without its indices.
    Word,
    /// Raised digits, perhaps with a sign.
    Superscript,
    /// Two characters that some dialect has as one mark.
    Pair,
    /// Any other character, in its plain spelling: `**` is `^`.
    Symbol(char),
    /// What stands before a printed answer.
    Label,
    /// The start of a comment that has no end.
    Unclosed,
    End,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Token {
    pub kind: Kind,
    pub start: usize,
    pub end: usize,
    /// What lies between it and the token before.
    pub after_space: bool,
    pub after_line: bool,
    pub after_prompt: bool,
}

impl Token {
    #[inline]
    pub fn is(&self, symbol: char) -> bool {
        self.kind == Kind::Symbol(symbol)
    }

    #[inline]
    pub fn is_any(&self, symbols: &str) -> bool {
        matches!(self.kind, Kind::Symbol(symbol) if symbols.chars().any(|listed| listed == symbol))
    }

    /// Whether it is this symbol, with no blank before it.
    #[inline]
    pub fn touches(&self, symbol: char) -> bool {
        self.is(symbol) && !self.after_space
    }

    #[inline]
    pub fn starts_operand(&self) -> bool {
        matches!(self.kind, Kind::Number | Kind::Word | Kind::Symbol('('))
    }

    pub fn ends_operand(&self) -> bool {
        matches!(self.kind, Kind::Number | Kind::Word | Kind::Superscript | Kind::Symbol(')' | ']' | '}'))
    }

    /// Whether it ends an item of a list in every dialect.
    #[inline]
    pub fn ends_item(&self) -> bool {
        matches!(self.kind, Kind::Symbol(',' | ')' | ']' | '}') | Kind::End | Kind::Label)
    }

    /// Whether it may be the first token after a statement.
    pub fn may_end_statement(&self) -> bool {
        self.is_any(";:$") || self.after_line || self.kind == Kind::End
    }

    /// Whether it is a word on the same line.
    pub fn is_next_word(&self) -> bool {
        self.kind == Kind::Word && !self.after_line
    }

    /// What it adds to the depth of brackets.
    pub fn nesting(&self) -> i64 {
        i64::from(self.is_any("([{")) - i64::from(self.is_any(")]}"))
    }
}
