//! The simplest tests of all the rules, answered together in one pass through a record.
//!
//! Most rules start by asking whether a subfield is there, or has one of a few codes. Each such
//! question gets a bit. `optimize` puts a look at that bit in the place of a test, or before it.

use compact_str::CompactString;
use smallvec::SmallVec;

use crate::letters::to_nfc;
use crate::record::{Record, SubfieldCode, TagPattern, display_indicator};

/// Which facts are true of a record.
#[derive(Clone, Copy, Debug, Default)]
pub(in crate::check) struct Facts([u64; 4]);

/// The facts that some conditions ask for, by the fields that decide them.
#[derive(Debug, Default)]
pub(in crate::check) struct FactIndex {
    asked: Vec<Vec<FactTest>>,
    /// By tag number, as far as any is asked about.
    fields: Vec<FieldFacts>,
    /// An X may also stand for a letter, so these are taken as true when a tag is no number.
    of_any_tag: Facts,
}

/// Whether a field with such a tag has something in it, or else has the part that is named.
#[derive(Debug, PartialEq)]
pub(super) struct FactTest {
    pub(super) tags: TagPattern,
    pub(super) about: About,
}

#[derive(Debug, PartialEq)]
pub(super) enum About {
    Field,
    /// One of these subfields and, if values are given, with one of them.
    Subfields(SmallVec<[SubfieldCode; 4]>, Vec<String>),
    Indicator(usize, Vec<char>),
}

#[derive(Clone, Debug, Default)]
struct FieldFacts {
    present: Facts,
    indicators: Vec<((usize, char), Facts)>,
    subfields: Vec<(SubfieldCode, SubfieldFacts)>,
}

#[derive(Clone, Debug, Default)]
struct SubfieldFacts {
    present: Facts,
    values: Vec<(CompactString, Facts)>,
}

impl Facts {
    pub(super) fn only(fact: u8) -> Self {
        let mut facts = Self::default();
        facts.0[usize::from(fact / 64)] = 1 << (fact % 64);
        facts
    }

    #[inline]
    pub(super) fn has(&self, fact: u8) -> bool {
        self.0[usize::from(fact / 64)] >> (fact % 64) & 1 == 1
    }

    #[inline]
    pub(super) fn has_all(&self, needed: &Self) -> bool {
        (0..4).fold(0, |lacking, word| lacking | (needed.0[word] & !self.0[word])) == 0
    }

    #[inline]
    pub(super) fn has_any(&self, wanted: &Self) -> bool {
        (0..4).fold(0, |found, word| found | (wanted.0[word] & self.0[word])) != 0
    }

    #[inline]
    pub(super) fn add(&mut self, more: &Self) {
        (0..4).for_each(|word| self.0[word] |= more.0[word]);
    }
}

impl FactIndex {
    pub(in crate::check) fn answers(&self, record: &Record) -> Facts {
        let mut facts = Facts::default();
        for field in
            record.fields.iter().filter(|field| field.non_empty_subfields().next().is_some())
        {
            let Some(number) = field.tag.number() else {
                facts.add(&self.of_any_tag);
                continue;
            };
            let Some(asked) = self.fields.get(number) else { continue };
            facts.add(&asked.present);
            for ((which, value), more) in &asked.indicators {
                if display_indicator(field.indicators[*which]) == *value {
                    facts.add(more);
                }
            }
            for subfield in field.non_empty_subfields().take_while(|_| !asked.subfields.is_empty())
            {
                let Some((_, asked)) = asked.subfields.iter().find(|it| it.0 == subfield.code)
                else {
                    continue;
                };
                facts.add(&asked.present);
                if !asked.values.is_empty() {
                    let value = to_nfc(&subfield.value);
                    let is_same =
                        |own: &str| own.len() == value.len() && own.bytes().eq(value.bytes());
                    let same = asked.values.iter().find(|it| is_same(&it.0));
                    same.inspect(|(_, more)| facts.add(more));
                }
            }
        }
        facts
    }

    /// The bit that is set when any of the questions is answered with yes, unless none is left.
    pub(super) fn ask(&mut self, questions: Vec<FactTest>) -> Option<u8> {
        if let Some(known) = self.asked.iter().position(|known| *known == questions) {
            return u8::try_from(known).ok();
        }
        let fact = u8::try_from(self.asked.len()).ok()?;
        let bit = Facts::only(fact);
        for FactTest { tags, about } in &questions {
            if tags.exact().is_none() {
                self.of_any_tag.add(&bit);
            }
            for number in tags.numbers() {
                self.fields.resize(self.fields.len().max(number + 1), FieldFacts::default());
                self.fields[number].ask(about, &bit);
            }
        }
        self.asked.push(questions);
        Some(fact)
    }
}

impl FieldFacts {
    fn ask(&mut self, about: &About, bit: &Facts) {
        match about {
            About::Field => self.present.add(bit),
            About::Indicator(which, values) => {
                values
                    .iter()
                    .for_each(|&value| entry(&mut self.indicators, (*which, value)).add(bit));
            }
            About::Subfields(codes, values) => {
                for &code in codes {
                    let subfield = entry(&mut self.subfields, code);
                    if values.is_empty() {
                        subfield.present.add(bit);
                    }
                    values
                        .iter()
                        .for_each(|value| entry(&mut subfield.values, value.into()).add(bit));
                }
            }
        }
    }
}

fn entry<K: PartialEq, V: Default>(pairs: &mut Vec<(K, V)>, key: K) -> &mut V {
    match pairs.iter().position(|(known, _)| *known == key) {
        Some(at) => &mut pairs[at].1,
        None => &mut pairs.push_mut((key, V::default())).1,
    }
}
