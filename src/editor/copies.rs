//! Adding several copies of a book at once, each with its own inventory number.

use super::conventions::HoldingsRules;
use super::{EditResult, Editor, FieldPart, Location};
use crate::limits;
use crate::record::{Edit, Field, Path, Record, Subfield, Tag};

/// The kind of copy that the open record takes, and the field that new ones are made from.
pub(crate) struct CopyModel {
    rules: HoldingsRules,
    field: Field,
    /// The positions of the copies that were typed since the last save and have no number yet.
    unnumbered: Vec<usize>,
}

impl CopyModel {
    /// The name of the counter that numbers such copies.
    pub(crate) fn counter(&self) -> &str {
        &self.rules.counter
    }

    pub(crate) fn number_path(&self) -> Path {
        Path { tag: self.field.tag.into(), code: Some(self.rules.number) }
    }

    /// Reads how many copies the user asked for.
    pub(crate) fn parse_count(text: &str) -> EditResult<usize> {
        let count = text.parse().ok().filter(|count| (1..=limits::COPIES).contains(count));
        count.ok_or_else(|| tr!("copies-bad-count", text = text, most = limits::COPIES))
    }
}

impl Editor {
    /// The names of the counters that `editor.toml` gives the kinds of copy.
    pub(crate) fn counter_names(&self) -> EditResult<Vec<String>> {
        Ok(self.conventions()?.holdings.into_values().map(|rules| rules.counter).collect())
    }

    /// The model for new copies: the copy that the cursor is in, or else the record's last.
    /// `saved` is the record as it was opened or last saved.
    pub(crate) fn copy_model(&self, saved: &Record) -> EditResult<CopyModel> {
        if self.read_only {
            return Err(tr!("editor-read-only"));
        }
        let mut kinds = self.conventions()?.holdings;
        kinds.retain(|&tag, _| self.definition(tag).is_some());
        let is_copy = |field: &&Field| kinds.contains_key(&field.tag);
        let last_first = self.field().into_iter().chain(self.record.fields.iter().rev());
        let present = last_first.filter(is_copy).min_by_key(|copy| self.is_blank(copy));
        let on_form = || self.mask.new_record().fields.iter().find(is_copy).map(|field| field.tag);
        let tag = present.map(|field| field.tag).or_else(on_form);
        let kind = tag.and_then(|tag| kinds.swap_remove_entry(&tag));
        let (tag, rules) = kind.ok_or_else(|| tr!("copies-not-here", mask = self.mask.name))?;
        let field = match present {
            Some(model) if !self.is_saved(model, saved, &rules) => model.clone(),
            Some(model) => self.another_copy(model, &rules),
            None => self.mask.new_field(tag),
        };
        let unnumbered = self.unnumbered_copies(tag, saved, &rules);
        Ok(CopyModel { rules, field, unnumbered })
    }

    /// Gives each number to a copy, as one step: first to those that were typed and have none, and
    /// then to new ones.
    pub(crate) fn add_copies(&mut self, model: &CopyModel, numbers: &[String]) -> EditResult {
        let (tag, rules) = (model.field.tag, &model.rules);
        let last = self.record.fields_matching(tag).last().map(|(at, _)| at + 1);
        let end = last.unwrap_or_else(|| self.record.insertion_index(tag));
        let mut numbers = numbers.iter();
        let mut edits = Vec::new();
        for (&field, number) in model.unnumbered.iter().zip(numbers.by_ref()) {
            let own = &self.record.fields[field];
            let new = match self.is_blank(own) {
                true => self.numbered(without_own_data(model), rules, number),
                false => self.numbered(own.clone(), rules, number),
            };
            edits.push(Edit::ReplaceField { field, new });
        }
        for (field, number) in (end..).zip(numbers) {
            let new = self.numbered(without_own_data(model), rules, number);
            edits.push(Edit::InsertField { field, new });
        }
        let Some(field) = edits.last().map(Edit::field) else { return Ok(()) };
        self.change(edits)?;
        let rows = &self.record.fields[field].subfields;
        let subfield = rows.iter().position(|it| it.code == rules.number).unwrap_or(0);
        self.reveal(Location { field, part: FieldPart::Subfield(subfield) });
        Ok(())
    }

    /// Empties the numbers that belong to one copy alone, in fields that are kept for other records.
    pub(crate) fn without_copy_numbers(&self, mut fields: Vec<Field>) -> EditResult<Vec<Field>> {
        let kinds = self.conventions()?.holdings;
        for Field { tag, subfields, .. } in &mut fields {
            let Some(HoldingsRules { number, unique, .. }) = kinds.get(tag) else { continue };
            let is_own =
                |it: &&mut Subfield| it.code == *number || unique.contains(it.code.as_char());
            subfields.iter_mut().filter(is_own).for_each(|it| it.value.clear());
        }
        Ok(fields)
    }

    /// Whether the record had this copy when it was last saved: one with its number or, if it has
    /// none, with all its values.
    fn is_saved(&self, copy: &Field, saved: &Record, rules: &HoldingsRules) -> bool {
        let is_same = |saved: &Field| match copy.value(rules.number) {
            Some(number) => saved.value(rules.number) == Some(number),
            None => saved.non_empty_subfields().eq(copy.non_empty_subfields()),
        };
        !self.is_blank(copy) && saved.fields_matching(copy.tag).any(|(_, saved)| is_same(saved))
    }

    /// Whether nothing was typed into the copy.
    fn is_blank(&self, copy: &Field) -> bool {
        copy.non_empty_subfields().all(|it| it.value == self.mask.default(copy.tag, it.code))
    }

    fn unnumbered_copies(&self, tag: Tag, saved: &Record, rules: &HoldingsRules) -> Vec<usize> {
        let copies = self.record.fields_matching(tag);
        let lacking = copies
            .filter(|(_, it)| it.value(rules.number).is_none() && !self.is_saved(it, saved, rules));
        lacking.map(|(at, _)| at).collect()
    }

    /// A new copy that stands where a saved one does. The saved one's price, status and dates say
    /// nothing about it.
    fn another_copy(&self, saved: &Field, rules: &HoldingsRules) -> Field {
        let mut new = self.mask.new_field(saved.tag);
        let shared =
            || saved.non_empty_subfields().filter(|it| rules.shared.contains(it.code.as_char()));
        new.subfields.retain(|row| !shared().any(|it| it.code == row.code));
        shared().for_each(|subfield| self.insert_in_order(&mut new, subfield.clone()));
        for which in (0..2).filter(|which| rules.shared_indicators.contains(&(which + 1))) {
            new.indicators[which] = saved.indicators[which];
        }
        new
    }

    fn numbered(&self, mut copy: Field, rules: &HoldingsRules, number: &str) -> Field {
        match copy.subfields.iter_mut().find(|it| it.code == rules.number) {
            Some(row) => row.value = number.into(),
            None => self.insert_in_order(&mut copy, Subfield::new(rules.number, number)),
        }
        copy
    }
}

/// The model without what identifies one copy, such as its loan number.
fn without_own_data(CopyModel { field, rules, .. }: &CopyModel) -> Field {
    let mut copy = field.clone();
    copy.subfields.retain(|it| !rules.unique.contains(it.code.as_char()));
    copy
}
