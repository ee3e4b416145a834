//! A place in a record that is filled in, and how its values are read and written.

use compact_str::{CompactString, ToCompactString};
use serde::{Deserialize, Serialize, Serializer};

use crate::format::Mask;
use crate::record::{
    Edit, Field, Record, Subfield, SubfieldCode, Tag, display_indicator, parse_indicator,
};

/// The values of a subfield that may repeat, or the one value of an indicator.
pub(super) type Values = Vec<CompactString>;

/// All the subfields of a field that have one code, or one of its indicators.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum Part {
    Subfield(#[serde(serialize_with = "as_text")] SubfieldCode),
    /// 0 for the first indicator, 1 for the second.
    Indicator(usize),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub(super) struct Target {
    #[serde(serialize_with = "as_text")]
    pub(super) tag: Tag,
    /// The field's position. Without one, it is the first field with the tag, which is added if the
    /// record has none.
    pub(super) field: Option<usize>,
    pub(super) part: Part,
}

/// What was added to the record to hold a target's values. It goes again when they do.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub(super) struct Added {
    /// How many of the target's subfields, counted from the last.
    pub(super) subfields: usize,
    pub(super) field: bool,
}

fn as_text<S: Serializer>(value: &impl std::fmt::Display, out: S) -> Result<S::Ok, S::Error> {
    out.collect_str(value)
}

impl Part {
    /// Reads `ind1`, `ind2`, `a` or `$a`.
    pub(super) fn parse(text: &str) -> Option<Self> {
        match text {
            "ind1" => Some(Self::Indicator(0)),
            "ind2" => Some(Self::Indicator(1)),
            _ => text.trim_start_matches('$').parse().ok().map(Self::Subfield),
        }
    }
}

impl Target {
    pub(super) fn position(self, record: &Record) -> Option<usize> {
        match self.field {
            Some(at) => record.fields.get(at).filter(|field| field.tag == self.tag).map(|_| at),
            None => record.fields.iter().position(|field| field.tag == self.tag),
        }
    }

    pub(super) fn field_in(self, record: &Record) -> Option<&Field> {
        record.fields.get(self.position(record)?)
    }

    /// Its name in a message: `100$c` or `200 ind1`.
    pub(super) fn name(self) -> String {
        match self.part {
            Part::Subfield(code) => format!("{}${code}", self.tag),
            Part::Indicator(which) => format!("{} ind{}", self.tag, which + 1),
        }
    }

    pub(super) fn code(self) -> Option<SubfieldCode> {
        if let Part::Subfield(code) = self.part { Some(code) } else { None }
    }

    pub(super) fn is_allowed(self, mask: &Mask) -> bool {
        match self.part {
            Part::Subfield(code) => mask.presence(self.tag, code).is_allowed(),
            Part::Indicator(_) => mask.field_presence(self.tag).is_allowed(),
        }
    }

    /// Its values, without the spaces at their ends.
    pub(super) fn read(self, record: &Record) -> Values {
        match (self.field_in(record), self.part) {
            (None, _) => Values::new(),
            (Some(field), Part::Subfield(code)) => {
                field.values(code).map(|value| value.trim_matches(' ').into()).collect()
            }
            (Some(field), Part::Indicator(which)) => indicator(field.indicators, which),
        }
    }

    /// What a new field of the mask has there.
    pub(super) fn default(self, mask: &Mask) -> Values {
        match self.part {
            Part::Subfield(code) => match mask.default(self.tag, code) {
                "" => Values::new(),
                value => vec![value.into()],
            },
            Part::Indicator(which) => indicator(mask.default_indicators(self.tag), which),
        }
    }

    pub(super) fn is_blank(self, values: &Values, mask: &Mask) -> bool {
        values.is_empty() || *values == self.default(mask)
    }

    /// Gives it these values, and returns the edits that did it. It uses the rows that are there
    /// before it adds any. A field is not added for the sake of an indicator.
    pub(super) fn write(
        self,
        record: &mut Record,
        mask: &Mask,
        values: &[CompactString],
        added: &mut Added,
    ) -> Vec<Edit> {
        let edits = self.edits(record, mask, values, added);
        record.apply_all(edits.clone());
        edits
    }

    /// The edits that [`Self::write`] makes.
    pub(super) fn edits(
        self,
        record: &Record,
        mask: &Mask,
        values: &[CompactString],
        added: &mut Added,
    ) -> Vec<Edit> {
        match (self.position(record), self.part) {
            (Some(field), Part::Subfield(code)) => {
                subfield_edits(mask, (field, &record.fields[field]), code, values, added)
            }
            (Some(field), Part::Indicator(which)) => {
                let value =
                    values.first().and_then(|value| value.parse().ok()).map(parse_indicator);
                Vec::from_iter(value.map(|value| Edit::SetIndicator { field, which, value }))
            }
            (None, Part::Subfield(code)) if !values.is_empty() => {
                *added = Added { subfields: values.len(), field: true };
                let subfields = values.iter().map(|value| Subfield::new(code, value)).collect();
                let new = Field::new(self.tag, mask.default_indicators(self.tag), subfields);
                vec![Edit::InsertField { field: record.insertion_index(self.tag), new }]
            }
            (None, _) => Vec::new(),
        }
    }
}

fn indicator(indicators: [char; 2], which: usize) -> Values {
    Vec::from_iter(indicators.get(which).map(|&it| display_indicator(it).to_compact_string()))
}

fn subfield_edits(
    mask: &Mask,
    (field, present): (usize, &Field),
    code: SubfieldCode,
    values: &[CompactString],
    added: &mut Added,
) -> Vec<Edit> {
    let subfields = &present.subfields;
    let rows: Vec<usize> = (0..subfields.len()).filter(|&at| subfields[at].code == code).collect();
    if added.field && values.is_empty() && rows.len() == subfields.len() {
        *added = Added::default();
        return vec![Edit::RemoveField { field }];
    }
    let own_rows = rows.len().saturating_sub(added.subfields);
    added.subfields = values.len().saturating_sub(own_rows);
    let mut edits = Vec::new();
    for (nth, &subfield) in rows.iter().enumerate().rev() {
        let value = values.get(nth).cloned().unwrap_or_default();
        if nth >= own_rows.max(values.len()) {
            edits.push(Edit::RemoveSubfield { field, subfield });
        } else if subfields[subfield].value != value {
            edits.push(Edit::SetValue { field, subfield, value });
        }
    }
    let usual = || mask.format.field(present.tag).map(|it| it.insertion_index(code, subfields));
    let next = rows.last().map(|last| last + 1).or_else(usual).unwrap_or(subfields.len());
    edits.extend((next..).zip(values.iter().skip(rows.len())).map(|(subfield, value)| {
        Edit::InsertSubfield { field, subfield, new: Subfield::new(code, value) }
    }));
    edits
}

/// Whether both have the same values, in any order.
pub(super) fn agree(one: &Values, other: &Values) -> bool {
    one.len() == other.len() && one.iter().all(|value| other.contains(value))
}
