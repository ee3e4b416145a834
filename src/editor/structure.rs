//! Adding, repeating, moving and deleting fields and subfields.
//!
//! Inside an embedded field, "the field" is the embedded one.

use super::rows::FieldSpan;
use super::{Direction, EditResult, Editor, FieldPart, Location};
use crate::format::{Standing, SubfieldDef};
use crate::record::{EMBEDDING_CODE, Edit, EmbeddedField, Field, Subfield, SubfieldCode, Tag};

impl Editor {
    /// Adds a field in its place, or goes to one that is still empty or may not repeat.
    pub(crate) fn add_field(&mut self, tag: Tag) -> EditResult {
        self.finish_typing();
        let new = self.new_field(tag);
        let unused = |at, field: &Field| self.is_unused(at) || field.subfields == new.subfields;
        let present = self.record.fields_matching(tag).find(|&(at, field)| {
            !self.mask.repeatable(tag)
                || (unused(at, field) && field.subfields.iter().any(Subfield::is_empty))
        });
        match present {
            Some((at, field)) => {
                if unused(at, field) {
                    self.enter_new_field(at);
                } else {
                    self.notices.push(tr!("editor-not-repeatable", place = tag));
                    self.enter_field(at);
                }
                Ok(())
            }
            None => self.insert_field(self.record.insertion_index(tag), new),
        }
    }

    /// The mask's new field, with the format's first row if that is missing.
    fn new_field(&self, tag: Tag) -> Field {
        let mut new = self.mask.new_field(tag);
        if let Some(code) = self.definition(tag).and_then(|field| field.first_row)
            && !self.input_source.is_version_1()
            && self.mask.presence(tag, code).is_allowed()
            && new.subfields.iter().all(|it| it.code != code)
        {
            new.subfields.insert(0, self.mask.new_subfield(tag, code));
        }
        new
    }

    /// Adds a subfield to the last field with this tag, adding the field if there is none.
    pub(crate) fn add_subfield_to(&mut self, tag: Tag, code: SubfieldCode) -> EditResult {
        if self.head().is_none_or(|head| head.tag != tag) {
            match self.record.fields_matching(tag).last() {
                Some((at, _)) => self.enter_field(at),
                None => self.add_field(tag)?,
            }
        }
        let count = |editor: &Self| {
            let field = editor.field().filter(|field| field.tag == tag);
            field.map_or(0, |field| field.subfields.iter().filter(|it| it.code == code).count())
        };
        let before = count(self);
        self.add_subfield(code)?;
        if before > 0 && count(self) > before {
            self.notices.push(tr!("editor-added-another", place = format!("{tag}${code}")));
        }
        Ok(())
    }

    pub(super) fn insert_field(&mut self, field: usize, new: Field) -> EditResult {
        self.change(vec![Edit::InsertField { field, new }])?;
        self.enter_new_field(field);
        Ok(())
    }

    /// Makes an edit that was worked out elsewhere, such as the filling of a link.
    pub(crate) fn apply_edits(&mut self, edits: Vec<Edit>) -> EditResult {
        self.change(edits)?;
        self.go(self.cursor.location);
        Ok(())
    }

    /// Adds an empty field like the cursor's, right after it.
    pub(crate) fn repeat_field(&mut self) -> EditResult {
        let span = self.span_to_change()?;
        if span.opening.is_some() {
            return self.embed_field(span.tag);
        }
        if !self.mask.repeatable(span.tag) {
            return Err(tr!("editor-not-repeatable", place = span.tag));
        }
        self.insert_field(self.cursor.location.field + 1, self.new_field(span.tag))
    }

    /// Embeds a new field after the one that the cursor is in, or in its unfilled opening.
    pub(crate) fn embed_field(&mut self, tag: Tag) -> EditResult {
        self.embed(&self.mask.new_field(tag))
    }

    fn embed(&mut self, inner: &Field) -> EditResult {
        let span = self.span_to_change()?;
        let field = self.cursor.location.field;
        let is_vacant = |&at: &usize| {
            let subfield = &self.record.fields[field].subfields[at];
            subfield.code == EMBEDDING_CODE && subfield.is_empty()
        };
        let vacant = span.subfields.clone().find(is_vacant);
        let at = vacant.unwrap_or(span.subfields.end);
        let added = self.embedding(at, inner);
        let end = at + added.len();
        let removal = vacant.map(|subfield| Edit::RemoveSubfield { field, subfield });
        self.change(removal.into_iter().chain(added).collect())?;
        self.go(self.first_to_fill(field, at..end));
        Ok(())
    }

    /// The edits that embed `inner` in the cursor's field at this position.
    pub(super) fn embedding(&self, at: usize, inner: &Field) -> Vec<Edit> {
        let opening = EmbeddedField::opening_value(inner.tag, inner.indicators);
        let subfields = inner.subfields.iter().cloned();
        let all = [Subfield::new(EMBEDDING_CODE, &opening)].into_iter().chain(subfields);
        let field = self.cursor.location.field;
        (at..)
            .zip(all)
            .map(|(subfield, new)| Edit::InsertSubfield { field, subfield, new })
            .collect()
    }

    /// The subfields that may be added where the cursor is.
    pub(crate) fn subfields_on_offer(&self) -> Vec<&SubfieldDef> {
        let Some(head) = self.head() else { return Vec::new() };
        let allowed: Vec<_> = self.mask.allowed_subfields(head.tag).collect();
        match head.definition {
            // The mask restricts only the record's own fields, so an embedded one offers
            // everything.
            Some(field) if head.opening.is_some() => field.subfields.iter().collect(),
            Some(_) => allowed,
            None => Vec::new(),
        }
    }

    /// Adds a subfield in its usual place, or goes to one that is still empty or may not repeat.
    pub(crate) fn add_subfield(&mut self, code: SubfieldCode) -> EditResult {
        let span = self.span_to_change()?;
        let field = self.cursor.location.field;
        let subfields = &self.record.fields[field].subfields;
        let definition = self.definition(span.tag).and_then(|field| field.subfield(code));
        let repeatable = definition.is_none_or(|it| it.repeatable && it.elements.is_empty());
        let same = span.subfields.clone().filter(|&at| subfields[at].code == code);
        if let Some(at) = same.clone().find(|&at| !repeatable || self.is_vacant(field, at)) {
            self.reveal(Location { field, part: FieldPart::Subfield(at) });
            return Ok(());
        }
        let own = &subfields[span.subfields.clone()];
        let usual = match self.definition(span.tag) {
            Some(field) if self.input_source.is_version_1() => field.index_as_listed(code, own),
            _ => self.insertion_index(span.tag, code, own),
        };
        // A repeated subfield often starts a new group, such as a second place and publisher.
        let repeated = same
            .min()
            .map(|first| first.max(self.cursor.location.part.subfield().unwrap_or(0)) + 1);
        self.insert_subfield(repeated.unwrap_or(span.subfields.start + usual), span.tag, code)
    }

    /// Goes to one element of a subfield, adding the subfield if need be.
    pub(crate) fn add_element(&mut self, code: SubfieldCode, element: SubfieldCode) -> EditResult {
        let at_cursor = |editor: &Self| {
            let at = editor.cursor.location.part.subfield()?;
            (editor.field()?.subfields.get(at)?.code == code).then_some(at)
        };
        if at_cursor(self).is_none() {
            self.add_subfield(code)?;
        }
        if let Some(at) = at_cursor(self) {
            self.go(Location {
                field: self.cursor.location.field,
                part: FieldPart::Element(at, element),
            });
        }
        Ok(())
    }

    /// Adds an empty subfield like the cursor's, right after it.
    pub(crate) fn repeat_subfield(&mut self) -> EditResult {
        let (span, at) = self.subfield_to_change()?;
        let code = self.record.fields[self.cursor.location.field].subfields[at].code;
        if !self.repeats(span.tag, code) {
            return Err(tr!("editor-not-repeatable", place = format!("{}${code}", span.tag)));
        }
        self.insert_subfield(at + 1, span.tag, code)
    }

    /// A subfield may be repeated unless the format is confirmed to forbid it.
    fn repeats(&self, tag: Tag, code: SubfieldCode) -> bool {
        let definition = self.definition(tag).and_then(|field| field.subfield(code));
        definition
            .is_none_or(|subfield| subfield.repeatable || subfield.standing != Standing::Confirmed)
    }

    fn insert_subfield(&mut self, subfield: usize, tag: Tag, code: SubfieldCode) -> EditResult {
        let field = self.cursor.location.field;
        let new = self.mask.new_subfield(tag, code);
        self.change(vec![Edit::InsertSubfield { field, subfield, new }])?;
        self.go(Location { field, part: FieldPart::Subfield(subfield) });
        Ok(())
    }

    pub(crate) fn delete_field(&mut self) -> EditResult {
        let span = self.span_to_change()?;
        let field = self.cursor.location.field;
        self.change(match span.opening {
            None => vec![Edit::RemoveField { field }],
            Some(subfield) => vec![Edit::RemoveSubfield { field, subfield }; span.whole().len()],
        })?;
        self.notices.push(tr!("editor-deleted", place = span.tag));
        self.go(self.cursor.location);
        Ok(())
    }

    /// Deletes the subfield, and with the last one its field. An element is only emptied.
    pub(crate) fn delete_subfield(&mut self) -> EditResult {
        let (span, subfield) = self.subfield_to_change()?;
        let Location { field, part } = self.cursor.location;
        if matches!(part, FieldPart::Element(..))
            && !self.record.fields[field].subfields[subfield].is_empty()
        {
            return self.set_text("");
        }
        if span.opening.is_none() && self.record.fields[field].subfields.len() == 1 {
            return self.delete_field();
        }
        self.change(vec![Edit::RemoveSubfield { field, subfield }])?;
        let nearest = subfield.min(span.subfields.end.saturating_sub(2));
        self.go(Location { field, part: FieldPart::Subfield(nearest) });
        Ok(())
    }

    /// Swaps the field with its neighbour.
    pub(crate) fn move_field(&mut self, direction: Direction) -> EditResult {
        let span = self.span_to_change()?;
        if span.opening.is_some() {
            return self.move_embedded(&span, direction);
        }
        let mut cursor = self.cursor;
        let from = cursor.location.field;
        let movable =
            |&to: &usize| self.record.fields.get(to).is_some_and(|it| !self.is_system(it.tag));
        let to = beside(from, direction).filter(movable).ok_or_else(|| tr!("editor-no-further"))?;
        let new = self.record.fields[from].clone();
        self.change(vec![Edit::RemoveField { field: from }, Edit::InsertField { field: to, new }])?;
        cursor.location.field = to;
        self.cursor = cursor;
        self.clamp_cursor();
        Ok(())
    }

    fn move_embedded(&mut self, own: &FieldSpan, direction: Direction) -> EditResult {
        let field = self.cursor.location.field;
        let mut new = self.record.fields[field].clone();
        let next_to = match direction {
            Direction::Back => own.whole().start.checked_sub(1),
            Direction::Forward => Some(own.subfields.end).filter(|&end| end < new.subfields.len()),
        };
        let other = next_to.and_then(|at| self.span_at(field, Some(at)));
        let other =
            other.filter(|it| it.opening.is_some()).ok_or_else(|| tr!("editor-no-further"))?;
        let (own, other) = (own.whole(), other.whole());
        let start = match direction {
            Direction::Back => {
                new.subfields[other.start..own.end].rotate_right(own.len());
                other.start
            }
            Direction::Forward => {
                new.subfields[own.start..other.end].rotate_left(own.len());
                own.start + other.len()
            }
        };
        self.change(vec![Edit::ReplaceField { field, new }])?;
        self.go(Location { field, part: FieldPart::Subfield(start) });
        Ok(())
    }

    /// Swaps the subfield with its neighbour in the field.
    pub(crate) fn move_subfield(&mut self, direction: Direction) -> EditResult {
        let (span, from) = self.subfield_to_change()?;
        let to = beside(from, direction).filter(|to| span.subfields.contains(to));
        let to = to.ok_or_else(|| tr!("editor-no-further"))?;
        let field = self.cursor.location.field;
        // The neighbour is what moves, so that the cursor follows by itself.
        let new = self.record.fields[field].subfields[to].clone();
        self.change(vec![
            Edit::RemoveSubfield { field, subfield: to },
            Edit::InsertSubfield { field, subfield: from, new },
        ])
    }

    /// The cursor's field, or every field of its fold, for pasting into another record.
    pub(crate) fn copy_fields(&mut self) -> EditResult<Vec<Field>> {
        self.refuse_system_field()?;
        if let Some(run) = self.fold_at(self.cursor.location.field) {
            return Ok(self.record.fields[run].to_vec());
        }
        let span = self.span_to_change()?;
        let mut field = self.record.fields[self.cursor.location.field].clone();
        if span.opening.is_some() {
            field = Field::new(span.tag, span.indicators, field.subfields[span.subfields].to_vec());
        }
        Ok(vec![field])
    }

    /// Inserts each field in tag order, or over an empty field with the same tag. When the cursor
    /// is among embedded fields, a single pasted field is embedded too.
    pub(crate) fn paste_fields(&mut self, fields: &[Field]) -> EditResult {
        let is_among_embedded = self.field().is_some_and(|field| {
            self.embeds(field.tag)
                && (field.is_empty() || field.subfields.iter().any(|it| it.code == EMBEDDING_CODE))
        });
        match fields {
            [] => return Err(tr!("editor-nothing-copied")),
            [inner] if is_among_embedded && !self.embeds(inner.tag) => return self.embed(inner),
            _ => {}
        }
        self.finish_typing();
        self.begin_step()?;
        for new in fields.iter().cloned() {
            let vacant = self.record.fields_matching(new.tag).find(|&(at, _)| self.is_unused(at));
            let here = self.field().filter(|field| field.tag == new.tag);
            let edit = match (vacant, here) {
                (Some((field, _)), _) => Edit::ReplaceField { field, new },
                (None, Some(_)) => Edit::InsertField { field: self.cursor.location.field + 1, new },
                (None, None) => {
                    Edit::InsertField { field: self.record.insertion_index(new.tag), new }
                }
            };
            let field = edit.field();
            self.extend_step(vec![edit]);
            self.reveal(Location { field, part: FieldPart::Subfield(0) });
        }
        Ok(())
    }

    /// Inserts fields that have rows left to fill, and goes to the first such row of the last.
    pub(crate) fn insert_fields_to_fill(&mut self, fields: &[Field]) -> EditResult {
        self.paste_fields(fields)?;
        if let Some(span) = self.span() {
            self.go(self.first_to_fill(self.cursor.location.field, span.subfields));
        }
        Ok(())
    }

    fn span_to_change(&mut self) -> EditResult<FieldSpan> {
        self.finish_typing();
        self.refuse_system_field()?;
        self.refuse_folded()?;
        self.span().ok_or_else(|| tr!("editor-no-field"))
    }

    fn subfield_to_change(&mut self) -> EditResult<(FieldSpan, usize)> {
        let span = self.span_to_change()?;
        match self.cursor.location.part {
            FieldPart::Subfield(at) | FieldPart::Element(at, _) => Ok((span, at)),
            FieldPart::Indicator { .. } | FieldPart::Control => Err(tr!("editor-not-in-text")),
        }
    }
}

fn beside(position: usize, direction: Direction) -> Option<usize> {
    match direction {
        Direction::Back => position.checked_sub(1),
        Direction::Forward => Some(position + 1),
    }
}
