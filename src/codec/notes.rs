//! Collects what was repaired or assumed while reading. Each kind is reported once, however often
//! it happened.

use std::collections::BTreeMap;

use smallvec::SmallVec;

use super::Place;

/// What was assumed about a file as a whole.
#[derive(Clone, Default)]
pub(super) struct FileNotes {
    pub(super) layout: Vec<String>,
    pub(super) encoding: Option<String>,
}

impl FileNotes {
    pub(super) fn messages(&self) -> impl Iterator<Item = String> {
        self.layout.iter().chain(&self.encoding).cloned()
    }
}

/// A kind of fault that the reader repairs by itself, because only one interpretation is
/// reasonable.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Repair {
    BytesBetweenRecords,
    LengthsInCharacters,
    WrongLength,
    MissingTerminator,
    MissingIndicators,
    EmptyDelimiter,
    ShortLeader,
    PaddedLines,
    ReadAsUtf8,
    GuessedSubfields,
    ForeignKeys,
    RunTogether,
}

/// The repairs to one record.
#[derive(Default)]
pub(super) struct Repairs(SmallVec<[Repair; 8]>);

impl Repairs {
    pub(super) fn add(&mut self, repair: Repair) {
        if !self.0.contains(&repair) {
            self.0.push(repair);
        }
    }
}

/// The repairs to many records: for each kind, the first record and how many there were.
#[derive(Default)]
pub(super) struct RepairSummary(BTreeMap<Repair, (Place, usize)>);

impl RepairSummary {
    pub(super) fn add(&mut self, place: Place, repairs: Repairs) {
        for repair in repairs.0 {
            self.0.entry(repair).or_insert((place, 0)).1 += 1;
        }
    }

    pub(super) fn append(&mut self, later: Self) {
        for (repair, (place, count)) in later.0 {
            self.0.entry(repair).or_insert((place, 0)).1 += count;
        }
    }

    pub(super) fn messages(&self) -> impl Iterator<Item = String> {
        self.0.iter().map(|(repair, (place, count))| {
            let (place, repair) = (place.to_string(), repair.message());
            tr!("codec-repaired", place = place, others = count - 1, repair = repair)
        })
    }
}

impl Repair {
    fn message(self) -> String {
        match self {
            Self::BytesBetweenRecords => tr!("codec-repair-between"),
            Self::LengthsInCharacters => tr!("codec-repair-characters"),
            Self::WrongLength => tr!("codec-repair-length"),
            Self::MissingTerminator => tr!("codec-repair-terminator"),
            Self::MissingIndicators => tr!("codec-repair-indicators"),
            Self::EmptyDelimiter => tr!("codec-repair-delimiter"),
            Self::ShortLeader => tr!("codec-repair-leader"),
            Self::PaddedLines => tr!("codec-repair-padding"),
            Self::ReadAsUtf8 => tr!("codec-repair-utf8"),
            Self::GuessedSubfields => tr!("codec-repair-embedded"),
            Self::ForeignKeys => tr!("codec-repair-keys"),
            Self::RunTogether => tr!("codec-repair-run-together"),
        }
    }
}
