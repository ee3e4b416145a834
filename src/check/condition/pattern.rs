//! A regular expression in a rule or a recipe.

use std::sync::{Arc, OnceLock};

use regex::{Regex, RegexBuilder};
use regex_syntax::hir::Look;
use regex_syntax::hir::literal::Extractor;
use thread_local::ThreadLocal;

use crate::letters::{may_combine, to_nfc};
use crate::limits;

/// Those of the built-in rules are compiled when they are first needed.
#[derive(Clone, Debug)]
pub(in crate::check) struct Pattern(Arc<Inner>);

#[derive(Debug)]
struct Inner {
    source: String,
    compiled: OnceLock<Option<Regex>>,
    /// The expression without its `\b`s, which next to an accented letter make a search fifty times
    /// slower. It is tried first, since a text that it does not match cannot match the full
    /// expression.
    loose: OnceLock<Option<Regex>>,
    /// Threads that share a `Regex` take turns at its scratch space, so each has a copy.
    own_loose: ThreadLocal<Option<Regex>>,
    is_loosened: bool,
    /// If it is tied to the start of a text: what such a text can begin with.
    leading_bytes: OnceLock<Option<LeadingBytes>>,
}

impl Pattern {
    pub(in crate::check) fn new(source: &str, trusted: bool) -> Result<Self, String> {
        let source = to_nfc(source).into_owned();
        let compiled = OnceLock::new();
        if !trusted {
            let regex = compile(&source)?;
            compiled.get_or_init(|| Some(regex));
        }
        let (loose, own_loose, leading_bytes) = Default::default();
        let is_loosened = without_boundaries(&source) != source;
        Ok(Self(Arc::new(Inner { source, compiled, loose, own_loose, is_loosened, leading_bytes })))
    }

    pub(in crate::check) fn regex(&self) -> Option<&Regex> {
        self.0.compiled.get_or_init(|| Regex::new(&self.0.source).ok()).as_ref()
    }

    /// Whether it is found in the text, however its accents are composed.
    #[inline]
    pub(super) fn is_match(&self, text: &str) -> bool {
        let leading_bytes = self.0.leading_bytes.get_or_init(|| LeadingBytes::of(&self.0.source));
        leading_bytes.as_ref().is_none_or(|leading_bytes| leading_bytes.admit(text))
            && self.search(&to_nfc(text))
    }

    #[inline(never)]
    fn search(&self, text: &str) -> bool {
        let Inner { source, loose, own_loose, is_loosened, .. } = &*self.0;
        let shared = || match is_loosened {
            true => loose.get_or_init(|| Regex::new(&without_boundaries(source)).ok()).clone(),
            false => self.regex().cloned(),
        };
        own_loose.get_or(shared).as_ref().is_some_and(|loose| loose.is_match(text))
            && (!is_loosened || self.regex().is_some_and(|whole| whole.is_match(text)))
    }
}

/// A regular expression that a user wrote, or what is wrong with it.
pub(crate) fn compile(source: &str) -> Result<Regex, String> {
    let mistake = |cause: &str| tr!("condition-bad-pattern", pattern = source, cause = cause);
    // In TOML's double quotes, `\b` is a backspace.
    if source.contains('\u{8}') {
        return Err(mistake(&tr!("condition-backspace")));
    }
    let mut builder = RegexBuilder::new(source);
    builder.size_limit(limits::PATTERN_BYTES).nest_limit(limits::PATTERN_DEPTH);
    builder.build().map_err(|error| {
        mistake(error.to_string().lines().last().unwrap_or_default().trim_start_matches("error: "))
    })
}

/// The replacement as the regex crate wants it, or what is wrong with it.
///
/// That crate would read `$1a` as a group named `1a`, and put nothing for a group that is not there.
pub(crate) fn replacement(written: &str, regex: &Regex) -> Result<String, String> {
    let mut escaped =
        written.split('\\').skip(1).filter_map(|rest| rest.chars().next()?.to_digit(10));
    if let Some(group) =
        escaped.find(|&group| (1..regex.captures_len()).contains(&(group as usize)))
    {
        return Err(tr!("condition-backslash-group", group = group.to_string()));
    }
    let mut replacement = String::new();
    let mut rest = written;
    while let Some((plain, after)) = rest.split_once('$') {
        replacement += plain;
        let digits = after.len() - after.trim_start_matches(|c: char| c.is_ascii_digit()).len();
        let braced = after.strip_prefix('{').and_then(|inner| inner.split_once('}'));
        let (group, after) = braced.unwrap_or_else(|| after.split_at(digits));
        rest = after;
        if group.is_empty() {
            replacement += "$$";
            rest = rest.strip_prefix('$').unwrap_or(rest);
        } else if group.parse().is_ok_and(|number: usize| number < regex.captures_len())
            || regex.capture_names().any(|name| name == Some(group))
        {
            replacement += &format!("${{{group}}}");
        } else {
            return Err(tr!("batch-no-such-group", group = group));
        }
    }
    Ok(replacement + rest)
}

/// A hash set of the first two bytes of each text that an expression can match. Most texts fail
/// this test, so most expressions never need to be compiled.
#[derive(Debug)]
struct LeadingBytes([bool; 256]);

impl LeadingBytes {
    fn of(source: &str) -> Option<Self> {
        let parsed = regex_syntax::parse(source).ok()?;
        parsed.properties().look_set_prefix().contains(Look::Start).then_some(())?;
        let mut leading_bytes = [false; 256];
        for start in Extractor::new().limit_literal_len(2).extract(&parsed).literals()? {
            leading_bytes[Self::slot(start.as_bytes())?] = true;
        }
        Some(Self(leading_bytes))
    }

    fn slot(text: &[u8]) -> Option<usize> {
        let [first, second] = text.first_chunk()?;
        Some(first.wrapping_mul(37).wrapping_add(*second).into())
    }

    #[inline]
    fn admit(&self, text: &str) -> bool {
        // An accent among the first few bytes may change the first two.
        Self::slot(text.as_bytes()).is_some_and(|slot| self.0[slot])
            || text.bytes().take(4).any(may_combine)
    }
}

fn without_boundaries(source: &str) -> String {
    let (mut loose, mut rest) = (String::new(), source);
    while let Some((before, escaped)) = rest.split_once('\\') {
        let (sign, after) = escaped.split_at(escaped.chars().next().map_or(0, char::len_utf8));
        let is_boundary = sign == "b" && !after.starts_with('{');
        loose.extend(if is_boundary { [before, "(?:", ")"] } else { [before, "\\", sign] });
        rest = after;
    }
    loose + rest
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn no_shortcut_changes_an_answer() {
        let patterns = [
            "^(?i)(тир|tir)a?",
            "^a|b",
            "^a?",
            r"^\w\w?\. ",
            "^(ab|)c",
            r"^\bab\b",
            "(?m)^ab",
            "^ab$",
        ];
        for source in patterns {
            let (pattern, regex) =
                (Pattern::new(source, true).unwrap(), Regex::new(source).unwrap());
            for text in
                ["", "a", "c", "ab", "abc", "cb", "x\nab", "ТИРАЖ", "Tiraž", "Ž. Kos", "ab č"]
            {
                assert_eq!(pattern.is_match(text), regex.is_match(text), "{source} on {text:?}");
            }
        }
    }

    #[test]
    fn a_word_boundary_still_counts() {
        let matches = |pattern, text| Pattern::new(pattern, false).unwrap().is_match(text);
        assert!(matches(r"\bреч\b", "једна реч."));
        assert!(!matches(r"\bреч\b", "речник"));
        assert!(matches(r"^oče\b", "oc\u{30c}e naš"));
        assert!(matches(r"a\\b", r"a\b") && !matches(r"\b{start}nik", "rečnik"));
    }
}
