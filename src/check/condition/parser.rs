//! The parser's state, and the grammar of `and`, `or`, `not` and lists.

use super::Condition;
use super::error::SyntaxError;
use super::lexer::{self, Token};
use super::mention::{Mention, NamedPath};
use super::node::{Node, Test};
use super::occurrence::MatchedOccurrence;
use super::value::PathExpr;
use crate::check::functions::{self, Function};
use crate::format::Definitions;
use crate::limits;
use crate::record::Selector;

/// Words that open a test, and so cannot be the next item of a list.
const OPENERS: [&str; 8] = ["(", "not", "has", "no", "same", "after", "before", "directly"];
/// Words that make a test of the value before them.
const VERBS: [&str; 15] = [
    "is", "=", "!=", "<", "<=", ">", ">=", "contains", "starts", "ends", "matches", "does",
    "changed", "has", "of",
];

pub(super) type Parsed<T> = Result<T, SyntaxError>;

/// What the parser needs to know besides the text.
#[derive(Clone, Copy)]
pub(in crate::check) struct ParseContext<'s> {
    pub(in crate::check) current: &'s [Selector],
    pub(in crate::check) definitions: &'s Definitions,
    /// The text is built in, and tests have shown that its regular expressions compile.
    pub(in crate::check) trusted: bool,
    /// For a rule's place, message or fix: the occurrences that its condition matched.
    pub(in crate::check) occurrences: &'s [MatchedOccurrence],
}

impl<'s> ParseContext<'s> {
    pub(in crate::check) fn new(current: &'s [Selector], definitions: &'s Definitions) -> Self {
        Self { current, definitions, trusted: false, occurrences: &[] }
    }
}

/// The field or subfield that short paths such as `a` and `ind1` refer to. Each `whose` sets one.
pub(super) struct CurrentField {
    /// Empty when it is from another record, which no plain path can cover.
    pub(super) selectors: Vec<Selector>,
    pub(super) subfield: bool,
}

pub(super) struct Parser<'t, 's> {
    text: &'t str,
    tokens: Vec<(usize, Token<'t>)>,
    pub(super) next: usize,
    depth: usize,
    pub(super) parse_context: ParseContext<'s>,
    /// The innermost last.
    pub(super) current_fields: Vec<CurrentField>,
    pub(super) local: bool,
    pub(super) first_path: Option<PathExpr>,
    occurrences: Vec<MatchedOccurrence>,
    pub(super) mentions: Vec<Mention>,
    /// The path that was read last.
    pub(super) last_path: Option<NamedPath>,
}

impl<'t, 's> Parser<'t, 's> {
    pub(super) fn new(text: &'t str, parse_context: ParseContext<'s>) -> Self {
        let current = (!parse_context.current.is_empty()).then(|| CurrentField {
            selectors: parse_context.current.to_vec(),
            subfield: parse_context.current.iter().any(|selector| !selector.codes.is_empty()),
        });
        let (tokens, current_fields) = (lexer::tokens(text), current.into_iter().collect());
        Self {
            text,
            tokens,
            next: 0,
            depth: 0,
            parse_context,
            current_fields,
            local: true,
            first_path: None,
            occurrences: Vec::new(),
            mentions: Vec::new(),
            last_path: None,
        }
    }

    pub(super) fn finish(self, node: Node) -> Condition {
        let first_path = self.first_path.map(|path| path.preferring(&self.occurrences));
        let is_of_stored =
            |(_, token): &(usize, Token)| matches!(token, Token::Word("stored" | "changed"));
        Condition {
            asks_stored: self.tokens.iter().any(is_of_stored),
            node,
            local: self.local,
            first_path,
            occurrences: self.occurrences,
            mentions: self.mentions,
        }
    }

    /// Takes note that what was mentioned from the byte `start` on is turned round.
    pub(super) fn negate_from(&mut self, start: usize) {
        let inside = self.mentions.iter_mut().filter(|mention| mention.at >= start);
        inside.for_each(|mention| mention.negated ^= true);
    }

    /// Goes back to an earlier token, to read from there in another way.
    fn rewind(&mut self, token: usize) {
        self.next = token;
        let position = self.offset();
        self.mentions.retain(|mention| mention.at < position);
    }

    /// The byte at which the next token starts.
    pub(super) fn offset(&self) -> usize {
        self.text.len() - self.rest().len()
    }

    /// Takes note of a test that some value must pass, unless it stands in a clause.
    pub(super) fn note_occurrence(&mut self, test: &Test) {
        if self.current_fields.len() == usize::from(!self.parse_context.current.is_empty()) {
            self.occurrences.extend(MatchedOccurrence::of(test));
        }
    }

    pub(super) fn rest(&self) -> &'t str {
        self.tokens.get(self.next).map_or("", |&(at, _)| &self.text[at..])
    }

    pub(super) fn end(&self) -> Parsed<()> {
        if self.rest().is_empty() { Ok(()) } else { Err(self.expected(tr!("condition-a-joint"))) }
    }

    pub(super) fn token(&self) -> Option<&Token<'t>> {
        self.tokens.get(self.next).map(|(_, token)| token)
    }

    /// The word or sign so many tokens ahead; empty for anything else.
    pub(super) fn word(&self, ahead: usize) -> &'t str {
        match self.tokens.get(self.next + ahead) {
            Some(&(_, Token::Word(word))) => word,
            _ => "",
        }
    }

    /// Takes the next token if it is `word`.
    pub(super) fn take(&mut self, word: &str) -> bool {
        let found = self.word(0) == word;
        self.next += usize::from(found);
        found
    }

    pub(super) fn need(&mut self, word: &str) -> Parsed<()> {
        if self.take(word) { Ok(()) } else { Err(self.expected(format!("\"{word}\""))) }
    }

    pub(super) fn error(&self, message: String) -> SyntaxError {
        SyntaxError { at: self.offset(), message }
    }

    pub(super) fn expected(&self, wanted: String) -> SyntaxError {
        let found: String = self.rest().chars().take(24).collect();
        self.error(match self.token() {
            None => tr!("condition-ends-early", wanted = wanted),
            Some(Token::Unclosed) => tr!("condition-unclosed", found = found),
            Some(_) => tr!("condition-expected", wanted = wanted, found = found.trim_end()),
        })
    }

    /// Reads a part that can be nested in itself, such as brackets, and limits how deep that goes.
    pub(super) fn nested<T>(&mut self, read: impl FnOnce(&mut Self) -> Parsed<T>) -> Parsed<T> {
        if self.depth == limits::CONDITION_DEPTH {
            return Err(self.error(tr!("condition-too-deep", limit = limits::CONDITION_DEPTH)));
        }
        self.depth += 1;
        let parsed = read(self);
        self.depth -= 1;
        parsed
    }

    pub(super) fn condition(&mut self) -> Parsed<Node> {
        if self.tokens.len() > limits::CONDITION_TOKENS {
            return Err(self.error(tr!("limit-condition", limit = limits::CONDITION_TOKENS)));
        }
        self.joined(false)
    }

    /// Tests joined by `and` and `or`. A `whose` clause ends at one that is not about its field.
    pub(super) fn joined(&mut self, in_clause: bool) -> Parsed<Node> {
        let goes_on = |parser: &mut Self, joint| {
            (!in_clause || parser.is_about_current_field(1)) && parser.take(joint)
        };
        let mut alternatives = Vec::new();
        loop {
            let mut parts = vec![self.negation()?];
            while goes_on(self, "and") {
                parts.push(self.negation()?);
            }
            alternatives.push(Node::joined(parts, Node::All));
            if !goes_on(self, "or") {
                return Ok(Node::joined(alternatives, Node::Any));
            }
        }
    }

    fn is_about_current_field(&self, mut ahead: usize) -> bool {
        loop {
            match self.word(ahead) {
                "(" | "not" | "no" | "has" | "any" | "first" | "last" => ahead += 1,
                "element" => ahead += 3,
                _ if self.word(ahead + 1) == "of" => ahead += 2,
                "same" | "after" | "before" | "directly" | "this" => return true,
                word => return lexer::names_part_of_current_field(word),
            }
        }
    }

    fn negation(&mut self) -> Parsed<Node> {
        if self.take("not") {
            let start = self.offset();
            let inner = self.nested(Self::negation)?;
            self.negate_from(start);
            return Ok(inner.not());
        }
        if self.word(0) != "(" {
            return self.test();
        }
        // Brackets may also enclose a value: `(970b else count of 70X) > 3`.
        let start = self.next;
        if self.verb_follows_brackets() {
            if let Ok(test) = self.test() {
                return Ok(test);
            }
            self.rewind(start);
        }
        self.bracketed(Self::condition)
    }

    pub(super) fn bracketed<T>(&mut self, read: impl FnOnce(&mut Self) -> Parsed<T>) -> Parsed<T> {
        self.need("(")?;
        let inner = self.nested(read)?;
        self.need(")")?;
        Ok(inner)
    }

    fn verb_follows_brackets(&self) -> bool {
        let mut open = 0;
        let closing = (0..self.tokens.len() - self.next).find(|&ahead| {
            open += i32::from(self.word(ahead) == "(") - i32::from(self.word(ahead) == ")");
            open == 0
        });
        closing.is_some_and(|ahead| VERBS.contains(&self.word(ahead + 1)))
    }

    /// `a, b or c`. An `or` that starts another test is left for the caller.
    pub(super) fn list<T>(&mut self, item: impl Fn(&mut Self) -> Parsed<T>) -> Parsed<Vec<T>> {
        let mut items = vec![item(self)?];
        loop {
            let start = self.next;
            let (comma, or) = (self.take(","), self.take("or"));
            if comma && !or {
                items.push(item(self)?);
                continue;
            }
            let word = self.word(0);
            let opens_test = OPENERS.contains(&word)
                || matches!(functions::named(word), Some(Function::Test(_)));
            let next = if or && !opens_test { item(self).ok() } else { None };
            let after = self.word(0);
            let is_subject = VERBS.contains(&after)
                || matches!(after, "whose" | "that" | "ind1" | "ind2" | "else");
            match next.filter(|_| !is_subject) {
                Some(next) => items.push(next),
                None => {
                    self.rewind(start);
                    return Ok(items);
                }
            }
        }
    }

    /// Quoted text or a plain word.
    pub(super) fn literal(&mut self) -> Parsed<String> {
        let text = match self.token() {
            Some(Token::Quoted(text)) => text.as_ref(),
            Some(&Token::Word(word)) if !lexer::is_sign(word) && !matches!(word, "and" | "or") => {
                word
            }
            _ => return Err(self.expected(tr!("condition-a-value"))),
        };
        let text = crate::letters::to_nfc(text).into_owned();
        self.next += 1;
        Ok(text)
    }
}
