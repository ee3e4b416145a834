//! The grammar of a search command. Proximity binds tightest, then NOT, AND and OR.

use super::error::QueryError;
use super::lexer::{self, Proximity, Token, Word};
use crate::letters;
use crate::limits;

pub(super) const OPERATORS: [&str; 3] = ["and", "or", "not"];

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Expression {
    /// One word or quoted phrase, or all the words after a prefix, as in `AU=Cankar Ivan`.
    Words(Vec<Word>),
    /// An expression that is limited to some indexes by a prefix or a suffix.
    In {
        scope: IndexNames,
        inner: Box<Self>,
    },
    And(Vec<Self>),
    Or(Vec<Self>),
    Not(Box<Self>),
    Near {
        how: Proximity,
        at: usize,
        sides: Box<[Self; 2]>,
    },
}

/// A prefix, or a suffix with one or more names.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct IndexNames {
    pub(super) names: Vec<String>,
    pub(super) is_suffix: bool,
    pub(super) at: usize,
}

impl Expression {
    const ANYTHING: Self = Self::And(Vec::new());

    pub(super) fn is_punctuation(&self) -> bool {
        matches!(self, Self::Words(words) if words.iter().all(Word::is_punctuation))
    }

    /// The position in the command of its first word or index name.
    pub(super) fn position(&self) -> Option<usize> {
        match self {
            Self::Words(words) => words.first().map(|word| word.at),
            Self::In { scope, .. } => Some(scope.at),
            Self::And(parts) | Self::Or(parts) => parts.first()?.position(),
            Self::Not(inner) => inner.position(),
            Self::Near { sides, .. } => sides[0].position(),
        }
    }
}

/// Parses a command. While the user is `typing`, the last word gets a `*`, so `cank` finds Cankar,
/// and an operator at the end, such as `AND`, is ignored.
pub(super) fn parse(command: &str, typing: bool) -> Result<Expression, QueryError> {
    let mut tokens = lexer::tokens(command, typing)?;
    if let [(_, Token::Word(first)), _, ..] = tokens.as_slice()
        && first.is_keyword("select")
    {
        tokens.remove(0);
    }
    if typing
        && command.ends_with(char::is_alphanumeric)
        && let Some((_, Token::Word(last))) = tokens.last_mut()
        && !(last.is_uppercase() && OPERATORS.iter().any(|name| last.is_keyword(name)))
    {
        last.text.push('*');
    }
    let mut parser = Parser { tokens: &tokens, end: command.chars().count(), typing, depth: 0 };
    let expression = parser.or_expression()?;
    match parser.tokens.first() {
        None => Ok(expression),
        Some((at, _)) => Err(QueryError::new(*at, tr!("search-stray-bracket"))),
    }
}

struct Parser<'a> {
    tokens: &'a [(usize, Token)],
    end: usize,
    typing: bool,
    depth: usize,
}

impl<'a> Parser<'a> {
    fn or_expression(&mut self) -> Result<Expression, QueryError> {
        let mut choices = vec![self.and_expression()?];
        while self.take_operator("or") && !self.ends_while_typing() {
            choices.push(self.and_expression()?);
        }
        Ok(if choices.len() == 1 { choices.remove(0) } else { Expression::Or(choices) })
    }

    fn and_expression(&mut self) -> Result<Expression, QueryError> {
        let mut parts = vec![self.not_expression()?];
        while !matches!(self.peek(), None | Some(Token::Close)) && !self.at_operator("or") {
            self.take_operator("and");
            parts.push(self.not_expression()?);
        }
        Ok(if parts.len() == 1 { parts.remove(0) } else { Expression::And(parts) })
    }

    fn not_expression(&mut self) -> Result<Expression, QueryError> {
        if self.take_operator("not") && !self.ends_while_typing() {
            return Ok(Expression::Not(Box::new(self.near()?)));
        }
        self.near()
    }

    fn near(&mut self) -> Result<Expression, QueryError> {
        let (mut left, depth) = (self.suffixed()?, self.depth);
        while let Some(&(at, Token::Near(how))) = self.tokens.first() {
            self.advance_and_nest(at)?;
            if !self.ends_while_typing() {
                left = Expression::Near { how, at, sides: Box::new([left, self.suffixed()?]) };
            }
        }
        self.depth = depth;
        Ok(left)
    }

    fn suffixed(&mut self) -> Result<Expression, QueryError> {
        let (mut inner, depth) = (self.operand()?, self.depth);
        while let Some((at, Token::Suffix(names))) = self.tokens.first() {
            self.advance_and_nest(*at)?;
            let scope = IndexNames { names: names.clone(), is_suffix: true, at: *at };
            inner = Expression::In { scope, inner: Box::new(inner) };
        }
        self.depth = depth;
        Ok(inner)
    }

    fn operand(&mut self) -> Result<Expression, QueryError> {
        match self.tokens.first() {
            None if self.typing => Ok(Expression::ANYTHING),
            Some(&(at, Token::Open)) => self.bracketed(at),
            Some((at, Token::Prefix(name))) => {
                self.advance();
                let inner = match self.peek() {
                    Some(Token::Word(_)) => self.value(name),
                    Some(Token::Open) => self.operand()?,
                    None if self.typing => Expression::ANYTHING,
                    _ => return Err(self.error(tr!("search-no-value", prefix = name))),
                };
                let scope = IndexNames { names: vec![name.clone()], is_suffix: false, at: *at };
                Ok(Expression::In { scope, inner: Box::new(inner) })
            }
            Some((_, Token::Word(word))) if !self.at_any_operator() => {
                self.advance();
                Ok(Expression::Words(vec![word.clone()]))
            }
            _ => Err(self.error(tr!("search-no-term"))),
        }
    }

    fn bracketed(&mut self, at: usize) -> Result<Expression, QueryError> {
        self.advance_and_nest(at)?;
        let inner = self.or_expression()?;
        self.depth -= 1;
        if self.advance().is_none() && !self.typing {
            return Err(QueryError::new(at, tr!("search-open-bracket")));
        }
        Ok(inner)
    }

    /// The words after a prefix. The first is never an operator, so `LA=or` is a code.
    fn value(&mut self, prefix: &str) -> Expression {
        let mut words: Vec<Word> = Vec::new();
        while let Some(Token::Word(word)) = self.peek()
            && (words.is_empty() || !self.at_any_operator())
        {
            self.advance();
            words.push(word.clone());
        }
        // The slash in `MASK=conor/PN` is a part of the name, and does not start a suffix.
        if letters::fold(prefix) == "mask"
            && let ([word], Some(Token::Suffix(names))) = (words.as_mut_slice(), self.peek())
        {
            self.advance();
            word.text = format!("{}/{}", word.text, names.concat());
        }
        Expression::Words(words)
    }

    /// Whether the next token is the operator `name`. In lower case and with no term after it, it
    /// is an ordinary word, because `not` is also a Slovene word for musical notes.
    fn at_operator(&self, name: &str) -> bool {
        let last = matches!(self.tokens.get(1), None | Some((_, Token::Close | Token::Suffix(_))));
        matches!(self.peek(), Some(Token::Word(word))
            if word.is_keyword(name) && (word.is_uppercase() || !last))
    }

    fn at_any_operator(&self) -> bool {
        OPERATORS.iter().any(|name| self.at_operator(name))
    }

    fn take_operator(&mut self, name: &str) -> bool {
        self.at_operator(name) && self.advance().is_some()
    }

    fn ends_while_typing(&self) -> bool {
        self.typing && self.tokens.is_empty()
    }

    /// Consumes a bracket, a suffix or a proximity operator, each of which makes the tree one level
    /// deeper. Fails beyond `limits::QUERY_DEPTH`.
    fn advance_and_nest(&mut self, at: usize) -> Result<(), QueryError> {
        self.advance();
        self.depth += 1;
        if self.depth > limits::QUERY_DEPTH {
            Err(QueryError::new(at, tr!("limit-query-depth", limit = limits::QUERY_DEPTH)))
        } else {
            Ok(())
        }
    }

    fn peek(&self) -> Option<&'a Token> {
        self.tokens.first().map(|(_, token)| token)
    }

    fn advance(&mut self) -> Option<&'a (usize, Token)> {
        self.tokens.split_off_first()
    }

    fn error(&self, message: String) -> QueryError {
        QueryError::new(self.tokens.first().map_or(self.end, |(at, _)| *at), message)
    }
}
