//! The parallel heading: a heading again in the other Serbian script.

use indexmap::IndexSet;

use super::conventions::{ParallelRules, is_listed};
use super::{EditResult, Editor};
use crate::letters::{
    has_ambiguous_digraph, is_cyrillic, map_serbian_words, to_cyrillic, to_latin, to_nfc,
};
use crate::record::{Edit, Field, Subfield};

/// More pairs such as `nj` than this in one heading are all read as single letters.
const MAX_AMBIGUOUS_PAIRS: usize = 4;

/// A heading in the other script, not yet in the record.
pub(crate) struct ParallelHeading {
    source: usize,
    /// The source field, with its script subfield set.
    marked: Field,
    /// The ways to read it, the likeliest first.
    pub(crate) readings: Vec<Field>,
    /// The user must confirm it. Cyrillic has one Latin spelling, but a Latin word may be foreign,
    /// and its `nj` may be one Cyrillic letter or two.
    pub(crate) needs_review: bool,
    /// The position of the heading that is in that script already.
    pub(crate) replaces: Option<usize>,
}

impl Editor {
    /// Transliterates the cursor's field if it can name its script, and otherwise the heading.
    pub(crate) fn parallel_heading(&mut self) -> EditResult<ParallelHeading> {
        self.finish_typing();
        let rules = self.conventions()?.parallel.ok_or_else(|| tr!("editor-parallel-none"))?;
        let has_text = |field: &Field| {
            field.non_empty_subfields().any(|it| self.is_transliterated(field, it, &rules))
        };
        let own = self.field().filter(|field| {
            has_text(field) && self.mask.presence(field.tag, rules.script).is_allowed()
        });
        let (source, field) = (own.map(|field| (self.cursor.location.field, field)))
            .or_else(|| {
                self.record.fields_matching(rules.heading).find(|(_, field)| has_text(field))
            })
            .ok_or_else(|| tr!("editor-parallel-no-heading"))?;
        if !self.mask.repeatable(field.tag) {
            let profiles = self.mask.repeatable_in(field.tag).join(", ");
            return Err(match profiles.as_str() {
                "" => tr!("editor-not-repeatable", place = field.tag),
                _ => tr!("editor-parallel-one-script", tag = field.tag, profiles = profiles),
            });
        }
        let prose =
            || field.non_empty_subfields().filter(|it| self.is_transliterated(field, it, &rules));
        let from_cyrillic = prose().any(|it| to_latin(&it.value) != to_nfc(&it.value));
        let (from, to) = match from_cyrillic {
            true => (&rules.cyrillic, &rules.latin),
            false => (&rules.latin, &rules.cyrillic),
        };
        let pairs: usize = prose().map(|it| ambiguous_pairs(&to_nfc(&it.value)).count()).sum();
        let choices = if from_cyrillic || pairs > MAX_AMBIGUOUS_PAIRS { 1 } else { 1 << pairs };
        let reading = |mut apart: usize| {
            let mut new = with_script(field, to, &rules);
            for subfield in
                new.subfields.iter_mut().filter(|it| self.is_transliterated(field, it, &rules))
            {
                subfield.value = match from_cyrillic {
                    true => to_latin(&subfield.value).into(),
                    false => map_serbian_words(&subfield.value, |word| {
                        read_as_cyrillic(word, &mut apart)
                    })
                    .into(),
                };
            }
            new
        };
        // A source that names another Cyrillic, such as Russian's, keeps its own code.
        let named = field.value(rules.script).filter(|&script| script != to).unwrap_or(from);
        let readings: IndexSet<Field> = (0..choices).map(reading).collect();
        let is_earlier = |&(at, other): &(usize, &Field)| {
            at != source && has_text(other) && other.value(rules.script) == Some(to)
        };
        let headings =
            self.record.fields_matching(field.tag).filter(|_| rules.heading.matches(field.tag));
        let replaces = headings.filter(is_earlier).map(|(at, _)| at).next();
        let is_left_cyrillic = prose().any(|it| to_latin(&it.value).contains(is_cyrillic));
        Ok(ParallelHeading {
            source,
            marked: with_script(field, named, &rules),
            readings: readings.into_iter().collect(),
            needs_review: !from_cyrillic || is_left_cyrillic || replaces.is_some(),
            replaces,
        })
    }

    /// Puts one of the readings after its source, in the place of an empty field if one is there.
    pub(crate) fn add_parallel(&mut self, heading: &ParallelHeading, reading: usize) -> EditResult {
        let Some(new) = heading.readings.get(reading).cloned() else { return Ok(()) };
        let same = self
            .record
            .fields_matching(new.tag)
            .find(|(_, it)| it.non_empty_subfields().eq(new.non_empty_subfields()));
        if let Some((at, _)) = same {
            self.enter_field(at);
            return Err(tr!("editor-parallel-present"));
        }
        let field = heading.replaces.unwrap_or(heading.source + 1);
        let is_control = |it: &Subfield| {
            self.mask.format.subfield(new.tag, it.code).is_some_and(|it| it.control)
        };
        let vacant = self.record.fields.get(field);
        let vacant = vacant
            .is_some_and(|next| next.tag == new.tag && next.non_empty_subfields().all(is_control));
        self.change(vec![
            Edit::ReplaceField { field: heading.source, new: heading.marked.clone() },
            if vacant || heading.replaces.is_some() {
                Edit::ReplaceField { field, new }
            } else {
                Edit::InsertField { field, new }
            },
        ])?;
        self.enter_field(field);
        Ok(())
    }

    fn is_transliterated(&self, field: &Field, subfield: &Subfield, rules: &ParallelRules) -> bool {
        let definition = self.mask.format.subfield(field.tag, subfield.code);
        definition.is_none_or(|it| !it.control && it.list.is_none())
            && !is_listed(&rules.unchanged, field.tag, subfield.code)
    }
}

fn with_script(field: &Field, script: &str, rules: &ParallelRules) -> Field {
    let mut new = field.clone();
    match new.subfields.iter_mut().find(|subfield| subfield.code == rules.script) {
        Some(subfield) => subfield.value = script.into(),
        None => {
            let before = |it: &&Subfield| it.code < rules.script;
            let at = new.subfields.iter().take_while(before).count();
            new.subfields.insert(at, Subfield::new(rules.script, script));
        }
    }
    new
}

/// The offsets of the second letters of pairs that may be one letter or two.
fn ambiguous_pairs(text: &str) -> impl Iterator<Item = usize> {
    text.chars().zip(text.char_indices().skip(1)).filter_map(|(first, (at, second))| {
        has_ambiguous_digraph(&String::from_iter([first, second])).then_some(at)
    })
}

/// Each ambiguous pair takes the lowest bit of `apart`, and is read as two letters if it is set.
fn read_as_cyrillic(text: &str, apart: &mut usize) -> String {
    let mut cyrillic = String::new();
    let mut start = 0;
    for second in ambiguous_pairs(text) {
        if *apart & 1 == 1 {
            cyrillic += &to_cyrillic(&text[start..second]);
            start = second;
        }
        *apart >>= 1;
    }
    cyrillic + &to_cyrillic(&text[start..])
}
