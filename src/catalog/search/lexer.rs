//! Splits a search command into tokens: words, index names, proximity operators and brackets.

use super::error::QueryError;
use super::terms::Pattern;
use crate::letters;
use crate::limits;

/// The quotation marks that people's keyboards and word processors produce.
pub(super) const QUOTES: [char; 6] = ['"', '„', '“', '”', '»', '«'];

/// Any other name has at most four letters, so that `energy = mass` stays words.
const LONG_PREFIXES: [&str; 3] = ["added", "changed", "batch"];
/// In the values of these prefixes, a slash does not start a suffix.
const PREFIXES_WITH_SLASHES: [&str; 2] = ["doi", "ids"];

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Token {
    Word(Word),
    /// An index name before a value. `AU=` is stored as `AU`.
    Prefix(String),
    /// Index names after a value. `/TI,AU` is stored as `TI` and `AU`.
    Suffix(Vec<String>),
    Near(Proximity),
    Open,
    Close,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct Word {
    pub(super) text: String,
    pub(super) quoted: bool,
    /// Its position in the command, in characters.
    pub(super) at: usize,
}

impl Word {
    /// Whether the word is `keyword`, unquoted. Cyrillic counts too, so `АНД` is `and`.
    pub(super) fn is_keyword(&self, keyword: &str) -> bool {
        !self.quoted && letters::to_latin(&self.text).eq_ignore_ascii_case(keyword)
    }

    /// Joins the words with spaces.
    pub(super) fn joined(words: &[Self]) -> String {
        words.iter().map(|word| word.text.as_str()).collect::<Vec<_>>().join(" ")
    }

    /// Whether it is a lone `-` or `:`, as between the words of a pasted title.
    pub(super) fn is_punctuation(&self) -> bool {
        !self.text.contains('*') && Pattern::words(&self.text).is_empty()
    }

    pub(super) fn is_uppercase(&self) -> bool {
        self.text.chars().all(char::is_uppercase)
    }
}

/// How close to each other two terms must be.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Proximity {
    /// `(W)`, `(2W)`: in this order, with at most this many words between them.
    InOrder(usize),
    /// `(N)`, `(2N)`: the same in either order.
    EitherOrder(usize),
    /// `(S)`: in the same subfield.
    Subfield,
    /// `(F)`: in the same field.
    Field,
}

/// Returns the tokens, each with its position in characters. `typing` means that the user is still
/// typing the command, so a closing quotation mark may be missing.
pub(super) fn tokens(command: &str, typing: bool) -> Result<Vec<(usize, Token)>, QueryError> {
    let text: Vec<char> = command.chars().take(limits::QUERY_LENGTH + 1).collect();
    if text.len() > limits::QUERY_LENGTH {
        let message = tr!("limit-query-length", limit = limits::QUERY_LENGTH);
        return Err(QueryError::new(limits::QUERY_LENGTH, message));
    }
    let (mut tokens, mut at, mut parts) = (Vec::new(), 0, 0);
    while let Some(rest @ [first, ..]) = text.get(at..) {
        let word = |letters: &[char], quoted| {
            Token::Word(Word { text: String::from_iter(letters), quoted, at })
        };
        let after_prefix = matches!(tokens.last(), Some((_, Token::Prefix(_))));
        let keeps_slashes = starts_with_doi(rest)
            || matches!(tokens.last(), Some((_, Token::Prefix(name)))
                if PREFIXES_WITH_SLASHES.contains(&letters::fold(name).as_str()));
        let (token, length) = match *first {
            space if space.is_whitespace() => {
                at += 1;
                continue;
            }
            '(' => proximity(rest).filter(|_| !after_prefix).unwrap_or((Token::Open, 1)),
            ')' => (Token::Close, 1),
            quote if QUOTES.contains(&quote) => {
                match rest[1..].iter().position(|c| QUOTES.contains(c)) {
                    Some(end) if rest.get(end + 2) == Some(&'*') => {
                        (word(&[&rest[1..=end], &['*']].concat(), true), end + 3)
                    }
                    Some(end) => (word(&rest[1..=end], true), end + 2),
                    None if typing => (word(&rest[1..], true), rest.len()),
                    None => return Err(QueryError::new(at, tr!("search-open-quote"))),
                }
            }
            _ if keeps_slashes => {
                let length = unbroken_length(rest);
                (word(&rest[..length], false), length)
            }
            _ => suffix(rest).or_else(|| prefix(rest).filter(|_| !after_prefix)).unwrap_or_else(
                || {
                    let length = word_length(rest);
                    (word(&rest[..length], false), length)
                },
            ),
        };
        parts += if let Token::Suffix(names) = &token { names.len() } else { 1 };
        if parts > limits::QUERY_TOKENS {
            return Err(QueryError::new(
                at,
                tr!("limit-query-parts", limit = limits::QUERY_TOKENS),
            ));
        }
        tokens.push((at, token));
        at += length;
    }
    Ok(tokens)
}

/// The position of the word with which the command ends, if it ends with one.
pub(super) fn last_word_position(command: &str) -> Option<usize> {
    let (at, last) = tokens(command, true).ok()?.pop()?;
    matches!(last, Token::Word(_)).then_some(at)
}

/// Reads an operator such as `(2W)` at the start of `text`, and returns it with its length.
fn proximity(text: &[char]) -> Option<(Token, usize)> {
    let end = text.iter().take(8).position(|&c| c == ')').filter(|_| text.first() == Some(&'('))?;
    let inside = letters::to_latin(String::from_iter(&text[1..end]).trim()).to_uppercase();
    let letter = inside.trim_start_matches(|c: char| c.is_ascii_digit());
    let between = inside[..inside.len() - letter.len()].parse().ok();
    let proximity = match (letter, between) {
        ("", None) | ("W", _) => Proximity::InOrder(between.unwrap_or(0)),
        ("N", _) => Proximity::EitherOrder(between.unwrap_or(0)),
        ("S", None) => Proximity::Subfield,
        ("F", None) => Proximity::Field,
        _ => return None,
    };
    Some((Token::Near(proximity), end + 1))
}

/// The length of the index name that starts `text`: a letter, then one to three letters or digits.
fn name_length(text: &[char]) -> Option<usize> {
    let length = text.iter().take(5).take_while(|c| c.is_alphanumeric()).count();
    (text.first()?.is_alphabetic() && (2..=4).contains(&length)).then_some(length)
}

/// Reads a prefix such as `AU=` at the start of `text`, and returns it with its length.
fn prefix(text: &[char]) -> Option<(Token, usize)> {
    let name = String::from_iter(text.iter().take(8).take_while(|c| c.is_alphanumeric()));
    let is_long = LONG_PREFIXES.contains(&letters::fold(&name).as_str());
    let length = if is_long { name.chars().count() } else { name_length(text)? };
    let sign = length + text[length..].iter().take_while(|&&c| c == ' ').count();
    (text.get(sign) == Some(&'='))
        .then(|| (Token::Prefix(String::from_iter(&text[..length])), sign + 1))
}

/// Reads a suffix such as `/TI,AU` at the start of `text`, and returns it with its length.
///
/// Only more suffixes may follow it in the same word, so `a/bc/defgh` has none. A longer row of them
/// than the parser takes is not read to its end.
fn suffix(text: &[char]) -> Option<(Token, usize)> {
    let (names, length) = index_names(text)?;
    let mut end = length;
    for _ in 0..=limits::QUERY_DEPTH {
        match text.get(end) {
            Some('/') => end += index_names(&text[end..])?.1,
            Some(&c) if !c.is_whitespace() && !matches!(c, '(' | ')') => return None,
            _ => break,
        }
    }
    Some((Token::Suffix(names), length))
}

/// The names of the `/TI,AU` that starts `text`, and its length.
fn index_names(text: &[char]) -> Option<(Vec<String>, usize)> {
    let (mut names, mut end) = (Vec::new(), 0);
    while text.get(end) == Some(if end == 0 { &'/' } else { &',' }) {
        let name = &text[end + 1..];
        let length = name_length(name)?;
        names.push(String::from_iter(&name[..length]));
        end += 1 + length;
    }
    (end > 0).then_some((names, end))
}

/// The length of the unquoted word that starts `text`.
///
/// Brackets that open after a digit belong to the word, as in the UDC number `94(497.4)"19"`.
fn word_length(text: &[char]) -> usize {
    let (mut depth, mut numeric) = (0, false);
    let ends = |(at, &c): (usize, &char)| {
        numeric |= c.is_ascii_digit();
        match c {
            '(' if numeric && proximity(&text[at..]).is_none() => depth += 1,
            ')' if depth > 0 => depth -= 1,
            '(' | ')' => return true,
            '/' => return at > 0 && suffix(&text[at..]).is_some(),
            _ => return c.is_whitespace(),
        }
        false
    };
    text.iter().enumerate().position(ends).unwrap_or(text.len())
}

/// Whether `text` starts as `10.1000/182` does.
fn starts_with_doi(text: &[char]) -> bool {
    let Some(rest) = text.strip_prefix(&['1', '0', '.']) else { return false };
    let digits = rest.iter().take_while(|c| c.is_ascii_digit()).count();
    digits >= 4 && rest.get(digits) == Some(&'/')
}

/// The length of `text` up to a space, or to a bracket that it has not opened itself.
fn unbroken_length(text: &[char]) -> usize {
    let mut depth = 0;
    let ends = |&c: &char| {
        depth += i32::from(c == '(') - i32::from(c == ')');
        depth < 0 || c.is_whitespace()
    };
    text.iter().position(ends).unwrap_or(text.len())
}
