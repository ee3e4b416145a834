//! The structure of the TOML files under `unimarc/`.

use std::fmt;
use std::ops::Range;

use indexmap::IndexMap;
use regex::Regex;
use serde::Deserialize;

use crate::record::{
    BLANK, Field, Path, Record, Selector, Subfield, SubfieldCode, Tag, TagPattern,
};

#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields, rename_all = "kebab-case")]
pub(super) struct CommonSettings {
    pub(super) country_list: String,
    pub(super) tidy: Vec<TidyRule>,
    pub(super) agency: Option<Agency>,
}

#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct Agency {
    pub(super) country: String,
    pub(super) code: String,
}

/// The conversion table for either authority records or bibliographic records.
#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields, rename_all = "kebab-case")]
pub(super) struct ConversionTable {
    #[serde(default)]
    pub(super) record_types: Vec<String>,
    source_number: ExactPath,
    /// Local fields and record numbers. They are exported unchanged, and imported only from records
    /// that this library exported.
    pub(super) own: Selectors,
    /// What is removed from a record that is copied from another COMARC catalogue.
    pub(super) not_copied: Selectors,
    /// What exists in only one of the formats, or has a different meaning in each.
    pub(super) differs: Selectors,
    #[serde(default)]
    pub(super) differs_first_indicator: Selectors,
    #[serde(default)]
    pub(super) differs_second_indicator: Selectors,
    /// Where UNIMARC repeats the subfield and COMARC the field.
    #[serde(default)]
    pub(super) split: Selectors,
    /// Subfields that show that a name starts with the surname.
    pub(super) surname_first: Selectors,
    #[serde(default)]
    pub(super) relationships: Selectors,
    pub(super) script: Option<Script>,
    pub(super) entities: Option<Entities>,
    #[serde(default)]
    pub(super) moved: Vec<Move>,
    pub(super) linking: Option<Linking>,
    pub(super) leader: CodedField,
    pub(super) coded: Vec<CodedField>,
    pub(super) tidy: Vec<TidyRule>,
}

impl ConversionTable {
    /// The field that gives a record's number in another system.
    pub(super) fn source_number(&self, agency: Option<&str>, number: &str) -> Field {
        let ExactPath(tag, code) = self.source_number;
        let agency = agency.map(|agency| format!("({agency})")).unwrap_or_default();
        Field::new(tag, [BLANK; 2], vec![Subfield::new(code, &(agency + number))])
    }

    pub(super) fn differs_in_indicator(&self, tag: Tag, which: usize) -> bool {
        [&self.differs_first_indicator, &self.differs_second_indicator][which].has_field(tag)
    }

    pub(super) fn coded(&self, tag: Tag) -> Option<&CodedField> {
        self.coded.iter().find(|coded| coded.tags.has_field(tag))
    }
}

/// A list of whole fields and of subfields.
#[derive(Debug, Default, Deserialize)]
pub(super) struct Selectors(Vec<Selector>);

impl Selectors {
    pub(super) fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub(super) fn has_field(&self, tag: Tag) -> bool {
        self.0.iter().any(|place| place.codes.is_empty() && place.tag.matches(tag))
    }

    pub(super) fn has(&self, tag: Tag, code: SubfieldCode) -> bool {
        self.0.iter().any(|place| place.tag.matches(tag) && place.includes(code))
    }
}

/// One subfield of one field, with no `X` in its tag.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Deserialize)]
#[serde(try_from = "Path")]
pub(super) struct ExactPath(pub(super) Tag, pub(super) SubfieldCode);

impl ExactPath {
    pub(super) fn of(self, record: &Record) -> Option<&str> {
        record.value(self.0, self.1)
    }
}

impl TryFrom<Path> for ExactPath {
    type Error = String;

    fn try_from(path: Path) -> Result<Self, String> {
        let exact = path.tag.exact().zip(path.code).map(|(tag, code)| Self(tag, code));
        exact.ok_or_else(|| tr!("unimarc-not-exact", path = path))
    }
}

#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct Script {
    pub(super) at: ExactPath,
    pub(super) of: ExactPath,
}

#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct Entities {
    pub(super) at: ExactPath,
    pub(super) headings: IndexMap<Tag, String>,
}

/// A field or a subfield that has another place in each format.
#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields, rename_all = "kebab-case")]
pub(super) struct Move {
    pub(super) comarc: Path,
    pub(super) unimarc: Path,
    /// What the COMARC record must say for the move to be made.
    #[serde(default)]
    when: IndexMap<ExactPath, String>,
    /// The UNIMARC path is only the nearest equivalent, so the move is made on export and not on
    /// import.
    #[serde(default)]
    pub(super) one_way: bool,
}

impl Move {
    pub(super) fn applies_to(&self, comarc: &Record) -> bool {
        self.when.iter().all(|(path, wanted)| path.of(comarc) == Some(wanted))
    }
}

#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct Linking {
    pub(super) tags: TagPattern,
    pub(super) parts: Vec<LinkPart>,
}

#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct LinkPart {
    /// COMARC's code, or `None` if the value can only be moved to another field.
    pub(super) comarc: Option<SubfieldCode>,
    pub(super) unimarc: SubfieldCode,
    /// The paths that hold this value when UNIMARC embeds the linked record's fields.
    pub(super) embedded: Vec<Path>,
}

/// A field in which UNIMARC has character positions and COMARC has subfields.
#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct CodedField {
    #[serde(default)]
    pub(super) tags: Selectors,
    pub(super) parts: Vec<CodedPart>,
    /// The length of a UNIMARC subfield that goes on past the last position named.
    #[serde(default)]
    pub(super) lengths: IndexMap<SubfieldCode, usize>,
    /// The positions of the date of entry, which is set to the day of the export.
    pub(super) entered: Option<Positions>,
    /// Positions that describe the file and not the record, such as its character set. Export
    /// always writes these values, and import ignores them.
    #[serde(default)]
    pub(super) written: IndexMap<Positions, String>,
    /// Default values. Import drops them without reporting a loss.
    #[serde(default)]
    pub(super) usual: IndexMap<Positions, String>,
}

#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields, rename_all = "kebab-case")]
pub(super) struct CodedPart {
    pub(super) code: SubfieldCode,
    pub(super) at: Positions,
    /// The positions hold several codes of this length.
    pub(super) each: Option<std::num::NonZeroUsize>,
    /// Maps COMARC's codes to UNIMARC's where they differ. An empty value means that UNIMARC has no
    /// such code.
    #[serde(default)]
    pub(super) table: IndexMap<String, String>,
    #[serde(default)]
    pub(super) only_table: bool,
    /// COMARC's codes for which UNIMARC has only a broader one.
    #[serde(default)]
    pub(super) nearest: IndexMap<String, String>,
    /// A code that COMARC's list lacks is kept.
    #[serde(default)]
    pub(super) any_code: bool,
    /// With no value UNIMARC has blanks here, rather than fill characters.
    #[serde(default)]
    pub(super) blank: bool,
    /// Written when COMARC has no value and UNIMARC needs one.
    pub(super) otherwise: Option<String>,
    /// Read when UNIMARC has no value and COMARC needs one.
    pub(super) when_blank: Option<String>,
    /// The value is a year. An unknown digit is `?` in COMARC and a blank in UNIMARC.
    #[serde(default)]
    pub(super) unknown_digits: bool,
    /// If the UNIMARC subfield is exactly as long as this part, the whole subfield is read as this
    /// part.
    #[serde(default)]
    pub(super) alone: bool,
    /// The value that is dropped without a report when the mask does not allow this subfield.
    pub(super) implied: Option<String>,
    /// Like `implied`, but the value is taken from this path of the record.
    pub(super) implied_by: Option<ExactPath>,
}

/// Character positions in a UNIMARC subfield: `8`, `9-12`, `b/0-1`. The subfield is a unless named.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Deserialize)]
#[serde(try_from = "String")]
pub(super) struct Positions {
    pub(super) code: SubfieldCode,
    pub(super) range: Range<usize>,
}

impl TryFrom<String> for Positions {
    type Error = String;

    fn try_from(text: String) -> Result<Self, String> {
        let (code, positions) = text.split_once('/').unwrap_or(("a", &text));
        let (first, last) = positions.split_once('-').unwrap_or((positions, positions));
        match (first.parse::<u8>(), last.parse::<u8>()) {
            (Ok(first), Ok(last)) if first <= last => {
                Ok(Self { code: code.parse()?, range: first.into()..usize::from(last) + 1 })
            }
            _ => Err(tr!("unimarc-bad-positions", text = text)),
        }
    }
}

impl fmt::Display for Positions {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        write!(out, "/{}", self.range.start)?;
        if self.range.len() > 1 { write!(out, "-{}", self.range.end - 1) } else { Ok(()) }
    }
}

/// A replacement made in other agencies' text.
#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct TidyRule {
    pub(super) paths: Selectors,
    #[serde(deserialize_with = "pattern")]
    pub(super) find: Regex,
    #[serde(default)]
    pub(super) put: String,
}

fn pattern<'de, D: serde::Deserializer<'de>>(source: D) -> Result<Regex, D::Error> {
    Regex::new(&String::deserialize(source)?).map_err(serde::de::Error::custom)
}
