//! An input mask: for one kind of record, what is on the form, what may be added, what is
//! required, and the defaults.

use std::sync::Arc;

use compact_str::CompactString;
use rustc_hash::FxHashMap;

use super::{FieldDef, Format, Standing, SubfieldDef};
use crate::i18n::Text;
use crate::record::{BLANK, Field, Record, Subfield, SubfieldCode, Tag};

/// A mask, loaded for one profile.
#[derive(Clone, Debug)]
pub(crate) struct Mask {
    /// The database and the short name: `conor/PN`.
    pub(crate) name: String,
    /// The names of the masks that it extends.
    pub(super) ancestors: Vec<String>,
    pub(crate) label: Text,
    pub(crate) format: Arc<Format>,
    /// How sure we are that the mask's list of fields and subfields is complete.
    pub(crate) standing: Standing,
    /// The fields of a new record, each with its subfields.
    pub(crate) form: Vec<(Tag, Vec<SubfieldCode>)>,
    /// The cursor starts at the first empty row from this field on, unless a required one is above.
    pub(crate) cursor: Option<Tag>,
    /// The required and expected fields and subfields, in tag order. An entry without a code is for
    /// the whole field.
    pub(crate) needed: Vec<(Tag, Option<SubfieldCode>, Presence)>,
    /// A field is shared with the mask that this one extends, until this one changes it.
    pub(super) fields: FxHashMap<Tag, Arc<MaskField>>,
}

/// What a mask says about a field or a subfield.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Presence {
    /// The mask does not mention it. It is kept, with a warning at most.
    #[default]
    Unlisted,
    /// The mask forbids it. A record that has it gets a fatal finding.
    Excluded,
    Allowed,
    /// It is believed to be required. A record without it gets a warning.
    Expected,
    /// A record without it gets a fatal finding.
    Required,
}

impl Presence {
    pub(crate) fn is_allowed(self) -> bool {
        self >= Self::Allowed
    }
}

#[derive(Clone, Debug, Default)]
pub(super) struct MaskField {
    /// The presence that the mask gives to the field as a whole.
    pub(super) presence: Presence,
    pub(super) subfields: Vec<MaskSubfield>,
    /// The mask lets it repeat, although the format does not.
    pub(super) repeatable: bool,
    /// The profiles in which it would repeat.
    pub(super) repeatable_in: Vec<String>,
    pub(super) indicators: Option<[char; 2]>,
    pub(super) start: Option<Vec<SubfieldCode>>,
}

#[derive(Clone, Debug)]
pub(super) struct MaskSubfield {
    pub(super) code: SubfieldCode,
    pub(super) presence: Presence,
    pub(super) default: CompactString,
    /// The profiles in which it would be allowed.
    pub(super) allowed_in: Vec<String>,
}

impl Mask {
    /// `conor` in `conor/PN`.
    pub(crate) fn database(&self) -> &str {
        self.name.split_once('/').map_or("", |(database, _)| database)
    }

    /// `PN` in `conor/PN`.
    pub(crate) fn short_name(&self) -> &str {
        self.name.split_once('/').map_or(&self.name, |(_, short)| short)
    }

    /// Whether its records say who edited a serial.
    pub(crate) fn is_cores(&self) -> bool {
        self.format.name == "cores"
    }

    /// Whether this mask, or one that it extends, has this full or short name.
    pub(crate) fn is_kind_of(&self, name: &str) -> bool {
        let fits = |own: &String| own == name || own.split_once('/').is_some_and(|it| it.1 == name);
        self.ancestors.iter().chain([&self.name]).any(fits)
    }

    /// The highest presence of the field or any of its subfields. Excluded subfields are ignored,
    /// except for subfield a: a mask that only excludes `675a` excludes the field 675.
    pub(crate) fn field_presence(&self, tag: Tag) -> Presence {
        let Some(field) = self.fields.get(&tag) else { return Presence::Unlisted };
        let relevant = field
            .subfields
            .iter()
            .filter(|it| it.presence != Presence::Excluded || it.code.as_char() == 'a');
        relevant.map(|subfield| subfield.presence).fold(field.presence, Ord::max)
    }

    pub(crate) fn presence(&self, tag: Tag, code: SubfieldCode) -> Presence {
        self.mask_subfield(tag, code).map_or(Presence::Unlisted, |subfield| subfield.presence)
    }

    /// Whether the field may occur more than once. A field that the format does not define may
    /// always repeat.
    pub(crate) fn repeatable(&self, tag: Tag) -> bool {
        self.format.field(tag).is_none_or(|field| field.repeatable)
            || self.fields.get(&tag).is_some_and(|field| field.repeatable)
    }

    /// The other profiles in which the field may repeat.
    pub(crate) fn repeatable_in(&self, tag: Tag) -> &[String] {
        self.fields.get(&tag).map_or(&[], |field| &field.repeatable_in)
    }

    /// The other profiles that allow the subfield or, with no code, the field.
    pub(crate) fn allowed_in(&self, tag: Tag, code: Option<SubfieldCode>) -> &[String] {
        let subfields = self.fields.get(&tag).into_iter().flat_map(|field| &field.subfields);
        let wanted = subfields.filter(|subfield| code.is_none_or(|code| code == subfield.code));
        wanted
            .map(|subfield| subfield.allowed_in.as_slice())
            .find(|profiles| !profiles.is_empty())
            .unwrap_or(&[])
    }

    /// The fields that a cataloguer may add, in tag order.
    pub(crate) fn allowed_fields(&self) -> impl Iterator<Item = &FieldDef> {
        self.format
            .fields()
            .iter()
            .filter(|field| !field.system && self.field_presence(field.tag).is_allowed())
    }

    /// The subfields that a cataloguer may add to the field, in their usual order.
    pub(crate) fn allowed_subfields(&self, tag: Tag) -> impl Iterator<Item = &SubfieldDef> {
        let defined = self.format.field(tag).into_iter().flat_map(|field| &field.subfields);
        defined.filter(move |subfield| self.presence(tag, subfield.code).is_allowed())
    }

    /// The subfield's default; empty when it has none.
    pub(crate) fn default(&self, tag: Tag, code: SubfieldCode) -> &str {
        self.mask_subfield(tag, code).map_or("", |subfield| &subfield.default)
    }

    pub(crate) fn default_indicators(&self, tag: Tag) -> [char; 2] {
        let own = self.fields.get(&tag).and_then(|field| field.indicators);
        own.or(self.format.field(tag).map(|field| field.default_indicators)).unwrap_or([BLANK; 2])
    }

    /// A new record: the form's fields with their defaults.
    pub(crate) fn new_record(&self) -> Record {
        Record::new(
            self.form
                .iter()
                .map(|(tag, codes)| self.field_with(*tag, codes.iter().copied()))
                .collect(),
        )
    }

    /// A new field with its default indicators, its usual subfields and their defaults.
    pub(crate) fn new_field(&self, tag: Tag) -> Field {
        self.field_with(tag, self.usual_codes(tag).into_iter())
    }

    fn usual_codes(&self, tag: Tag) -> Vec<SubfieldCode> {
        let own = self.fields.get(&tag).and_then(|field| field.start.as_ref());
        let on_form = self.form.iter().find(|(on_form, _)| *on_form == tag).map(|(_, codes)| codes);
        let usual = own.or(on_form).or(self.format.field(tag).map(|field| &field.start));
        let mut codes = usual.cloned().unwrap_or_default();
        if self.field_presence(tag).is_allowed() {
            codes.retain(|&code| self.presence(tag, code).is_allowed());
        }
        if codes.is_empty() {
            codes.push(
                self.allowed_subfields(tag)
                    .next()
                    .map_or(SubfieldCode::new('a'), |first| first.code),
            );
        }
        codes
    }

    /// A new subfield with its default.
    pub(crate) fn new_subfield(&self, tag: Tag, code: SubfieldCode) -> Subfield {
        Subfield::new(code, self.default(tag, code))
    }

    fn field_with(&self, tag: Tag, codes: impl Iterator<Item = SubfieldCode>) -> Field {
        Field::new(
            tag,
            self.default_indicators(tag),
            codes.map(|code| self.new_subfield(tag, code)).collect(),
        )
    }

    fn mask_subfield(&self, tag: Tag, code: SubfieldCode) -> Option<&MaskSubfield> {
        self.fields.get(&tag)?.subfields.iter().find(|subfield| subfield.code == code)
    }
}

/// Building a mask from its files.
impl Mask {
    pub(super) fn empty(format: Arc<Format>) -> Self {
        Self {
            name: String::new(),
            ancestors: Vec::new(),
            label: Text::default(),
            format,
            standing: Standing::Confirmed,
            form: Vec::new(),
            cursor: None,
            needed: Vec::new(),
            fields: FxHashMap::default(),
        }
    }

    pub(super) fn field_entry(&mut self, tag: Tag) -> &mut MaskField {
        Arc::make_mut(self.fields.entry(tag).or_default())
    }

    /// Adds the subfield to the form if it is missing. A control subfield goes at the start of the
    /// field, and any other at the end.
    pub(super) fn add_to_form(&mut self, tag: Tag, code: SubfieldCode) {
        let at = self.form.iter().position(|(on_form, _)| *on_form == tag).unwrap_or_else(|| {
            let at = self.form.iter().take_while(|(on_form, _)| *on_form < tag).count();
            self.form.insert(at, (tag, Vec::new()));
            at
        });
        let codes = &mut self.form[at].1;
        if !codes.contains(&code) {
            let control = self.format.subfield(tag, code).is_some_and(|subfield| subfield.control);
            codes.insert(if control { 0 } else { codes.len() }, code);
        }
    }

    /// Fills `needed`, removes from the form whatever is not allowed, and adds to it whatever is
    /// required or expected.
    pub(super) fn finish(&mut self) {
        let mut needed = Vec::new();
        for (&tag, field) in &self.fields {
            let subfields = field
                .subfields
                .iter()
                .map(|subfield| (tag, Some(subfield.code), subfield.presence));
            let all = subfields.chain([(tag, None, field.presence)]);
            needed.extend(all.filter(|&(_, _, presence)| presence >= Presence::Expected));
        }
        needed.sort();
        let mut form = std::mem::take(&mut self.form);
        form.retain_mut(|(tag, codes)| {
            codes.retain(|&code| self.presence(*tag, code).is_allowed());
            !codes.is_empty()
        });
        self.form = form;
        for &(tag, code, _) in &needed {
            match code {
                Some(code) => self.add_to_form(tag, code),
                None => {
                    self.usual_codes(tag).into_iter().for_each(|code| self.add_to_form(tag, code))
                }
            }
        }
        self.needed = needed;
    }
}

impl MaskField {
    pub(super) fn subfield(&mut self, code: SubfieldCode) -> &mut MaskSubfield {
        let at =
            self.subfields.iter().position(|subfield| subfield.code == code).unwrap_or_else(|| {
                let unlisted = MaskSubfield {
                    code,
                    presence: Presence::Unlisted,
                    default: "".into(),
                    allowed_in: Vec::new(),
                };
                self.subfields.push(unlisted);
                self.subfields.len() - 1
            });
        &mut self.subfields[at]
    }
}
