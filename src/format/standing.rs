//! How well a fact of the format is confirmed (its standing), and how that limits the severity of
//! findings.

use std::fmt;

use serde::{Deserialize, Serialize};

/// The level of a finding. Only a fatal one blocks a save.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Deserialize, Serialize)]
pub(crate) enum Severity {
    #[serde(rename = "I")]
    Information,
    #[serde(rename = "W")]
    Warning,
    #[serde(rename = "F")]
    Fatal,
}

impl Severity {
    /// The gravest first.
    pub(crate) const ALL: [Self; 3] = [Self::Fatal, Self::Warning, Self::Information];

    pub(crate) fn letter(self) -> char {
        match self {
            Self::Fatal => 'F',
            Self::Warning => 'W',
            Self::Information => 'I',
        }
    }
}

impl fmt::Display for Severity {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        self.letter().fmt(out)
    }
}

/// Where a fact comes from, the surest first.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum Standing {
    /// Stated in an IZUM manual or on a COBISS help page.
    #[default]
    Confirmed,
    /// Confirmed, but seen only in part.
    Partial,
    /// Inferred from confirmed text or examples.
    Inferred,
    /// From BISIS, a system with a COMARC-like format.
    Bisis,
    /// From UNIMARC, which COMARC derives from.
    Unimarc,
    /// From a third party's description of COBISS data.
    ThirdParty,
    /// A default or a suggestion, never a reason for a finding.
    Unverified,
}

impl Standing {
    /// Lowers `severity` to the highest that this standing allows. For example, breaking an
    /// inferred fact gives at most a warning. `None` means that there is no finding.
    pub(crate) fn cap(self, severity: Severity) -> Option<Severity> {
        match self {
            Self::Confirmed => Some(severity),
            Self::Partial | Self::Inferred => Some(severity.min(Severity::Warning)),
            Self::Bisis | Self::Unimarc | Self::ThirdParty => Some(Severity::Information),
            Self::Unverified => None,
        }
    }
}

impl fmt::Display for Standing {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.pad(&match self {
            Self::Confirmed => tr!("standing-confirmed"),
            Self::Partial => tr!("standing-partial"),
            Self::Inferred => tr!("standing-inferred"),
            Self::Bisis => tr!("standing-bisis"),
            Self::Unimarc => tr!("standing-unimarc"),
            Self::ThirdParty => tr!("standing-third-party"),
            Self::Unverified => tr!("standing-unverified"),
        })
    }
}
