//! The manuals' notation for places in a record: `200`, `001a`, `70X4`, `600abf`.

use std::fmt;
use std::str::FromStr;

use smallvec::SmallVec;

use super::{SubfieldCode, Tag};

/// A tag in which `X` stands for any character. `70X` is 700 to 709.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct TagPattern(Tag);

impl TagPattern {
    /// A pattern written in the source: `TagPattern::of(b"70X")`.
    pub(crate) const fn of(bytes: &[u8; 3]) -> Self {
        Self(Tag::of(bytes))
    }

    fn parse(text: &str) -> Option<Self> {
        let tag = Tag::from_bytes(text.to_ascii_uppercase().as_bytes())?;
        tag.0.iter().all(|&byte| byte.is_ascii_digit() || byte == b'X').then_some(Self(tag))
    }

    pub(crate) fn matches(self, tag: Tag) -> bool {
        // Written out, because unoptimised builds spend a tenth of their time on an iterator here.
        let ([a, b, c], [x, y, z]) = (self.0.0, tag.0);
        (a == x || a == b'X') && (b == y || b == b'X') && (c == z || c == b'X')
    }

    /// The numbers of the matching tags: 700 to 709 for `70X`.
    pub(crate) fn numbers(self) -> impl Iterator<Item = usize> {
        let [hundreds, tens, units] = self.0.0.map(|sign| match sign {
            b'0'..=b'9' => usize::from(sign - b'0')..usize::from(sign - b'0') + 1,
            b'X' => 0..10,
            _ => 0..0,
        });
        let tens =
            hundreds.flat_map(move |hundred| tens.clone().map(move |ten| hundred * 10 + ten));
        tens.flat_map(move |ten| units.clone().map(move |unit| ten * 10 + unit))
    }

    /// The one tag that fits, if the pattern has no `X`.
    pub(crate) fn exact(self) -> Option<Tag> {
        (!self.0.0.contains(&b'X')).then_some(self.0)
    }
}

impl From<Tag> for TagPattern {
    fn from(tag: Tag) -> Self {
        Self(tag)
    }
}

impl FromStr for TagPattern {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        Self::parse(text).ok_or_else(|| tr!("record-bad-tag", text = text))
    }
}

impl fmt::Display for TagPattern {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        self.0.fmt(out)
    }
}

/// A field, or one subfield of it: `700` or `70X4`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Path {
    pub(crate) tag: TagPattern,
    pub(crate) code: Option<SubfieldCode>,
}

impl Path {
    /// A path written in the source: `Path::of(b"70X", '4')`.
    pub(crate) const fn of(tag: &[u8; 3], code: char) -> Self {
        Self { tag: TagPattern::of(tag), code: Some(SubfieldCode::new(code)) }
    }
}

impl FromStr for Path {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        match Selector::parse(text) {
            Some(Selector { tag, codes }) if codes.len() <= 1 => {
                Ok(Self { tag, code: codes.first().copied() })
            }
            _ => Err(tr!("record-bad-path", text = text)),
        }
    }
}

impl fmt::Display for Path {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        write!(out, "{}", self.tag)?;
        self.code.map_or(Ok(()), |code| write!(out, "{code}"))
    }
}

/// Several subfields of a field, `600abf`; with no codes, all of them.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Selector {
    pub(crate) tag: TagPattern,
    pub(crate) codes: SmallVec<[SubfieldCode; 4]>,
}

impl Selector {
    pub(crate) fn includes(&self, code: SubfieldCode) -> bool {
        self.codes.is_empty() || self.codes.contains(&code)
    }
}

impl Selector {
    /// A space or `$` may stand before any code: `200 7ab`, `200$a`.
    pub(crate) fn parse(text: &str) -> Option<Self> {
        let (tag, codes) = text.trim().split_at_checked(3)?;
        let tag = TagPattern::parse(tag)?;
        // Refuse likely mistakes. `210ind2`, `701 702` and `200title` could be parsed as lists of
        // subfield codes, but the user meant something else.
        let is_tag = |word: &str| word.len() == 3 && word.bytes().all(|byte| byte.is_ascii_digit());
        let is_likely_mistake = codes.contains("ind") || codes.split(' ').any(is_tag);
        let codes = codes.chars().filter(|code| !matches!(code, ' ' | '$'));
        let is_valid = |code: char| {
            code.is_ascii_alphanumeric() && codes.clone().filter(|&it| it == code).count() == 1
        };
        if is_likely_mistake || !codes.clone().all(is_valid) {
            return None;
        }
        Some(Self { tag, codes: codes.map(SubfieldCode::new).collect() })
    }
}

impl FromStr for Selector {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        Self::parse(text).ok_or_else(|| tr!("record-bad-path", text = text))
    }
}

impl fmt::Display for Selector {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        write!(out, "{}", self.tag)?;
        self.codes.iter().try_for_each(|code| write!(out, "{code}"))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_fourth_digit_is_a_subfield_code() {
        let path: Path = "70X4".parse().unwrap();
        assert_eq!(path, Path::of(b"70X", '4'));
        assert!(path.tag.matches(Tag::of(b"702")));
        assert!(!path.tag.matches(Tag::of(b"712")));
    }

    #[test]
    fn what_is_not_a_path_is_refused() {
        for text in ["", "20", "2o0a", "200ab", "200а", "2č0", "title"] {
            assert!(text.parse::<Path>().is_err(), "{text}");
        }
        for text in ["210ind2", "200 ind1", "701 702", "200title"] {
            assert!(text.parse::<Selector>().is_err(), "{text}");
        }
    }
}
