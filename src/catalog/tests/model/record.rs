//! The model's records. They know whom they describe, which the catalogue is never told.

use std::fmt::{self, Write};

use crate::codec::text;
use crate::record::Record;

/// One real person, subject or publication. No two of them ever have the same name or ISSN.
pub(super) type Identity = u32;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Kind {
    Person,
    Subject,
    Book,
    Serial,
    Article,
}

impl Kind {
    pub(super) fn database(self) -> &'static str {
        match self {
            Self::Person => "conor",
            Self::Subject => "sgc",
            Self::Book | Self::Serial | Self::Article => "cobib",
        }
    }

    /// The links that such a record may have, apart from the one to its replacement.
    pub(super) fn link_fields(self) -> &'static [LinkField] {
        match self {
            Self::Person => &[LinkField::Related],
            Self::Subject | Self::Serial => &[],
            Self::Book => &[LinkField::Author, LinkField::Subject],
            Self::Article => &[LinkField::Host, LinkField::Serial, LinkField::Author],
        }
    }
}

/// In the order of their tags.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum LinkField {
    Replacement,
    Serial,
    Host,
    Related,
    Subject,
    Author,
}

impl LinkField {
    pub(super) fn tag(self) -> &'static str {
        match self {
            Self::Replacement => "001",
            Self::Serial => "011",
            Self::Host => "464",
            Self::Related => "500",
            Self::Subject => "606",
            Self::Author => "702",
        }
    }

    /// The kind of record that it links to, from a record of the kind `own`.
    pub(super) fn target(self, own: Kind) -> Kind {
        match self {
            Self::Replacement => own,
            Self::Serial => Kind::Serial,
            Self::Host => Kind::Book,
            Self::Related | Self::Author => Kind::Person,
            Self::Subject => Kind::Subject,
        }
    }

    pub(super) fn has_text(self) -> bool {
        !matches!(self, Self::Replacement | Self::Host)
    }
}

#[derive(Clone, PartialEq, Eq)]
pub(super) struct Link {
    pub(super) field: LinkField,
    /// None for a link by ISSN, and for a heading that was unlinked.
    pub(super) id: Option<i64>,
    /// The heading or the ISSN. It is empty in 464 and 001x.
    pub(super) text: String,
    /// Subfield 9.
    pub(super) previous_id: Option<i64>,
    pub(super) means: Identity,
}

#[derive(Clone, PartialEq, Eq)]
pub(super) struct ModelRecord {
    pub(super) identity: Identity,
    pub(super) kind: Kind,
    /// The heading or the title, which is one word.
    pub(super) name: String,
    pub(super) issn: Option<String>,
    pub(super) typology: Option<&'static str>,
    pub(super) notes: Vec<String>,
    /// In the order of their fields.
    pub(super) links: Vec<Link>,
    pub(super) inventory_numbers: Vec<u32>,
}

impl ModelRecord {
    pub(super) fn link(&self, field: LinkField) -> Option<&Link> {
        self.links.iter().find(|link| link.field == field)
    }

    /// What a link to this record has as its text.
    pub(super) fn text_in(&self, field: LinkField) -> String {
        match field {
            LinkField::Serial => self.issn.clone().unwrap_or_default(),
            _ if field.has_text() => self.name.clone(),
            _ => String::new(),
        }
    }

    pub(super) fn named_ids(&self) -> impl Iterator<Item = i64> {
        self.links.iter().flat_map(|link| [link.id, link.previous_id]).flatten()
    }

    pub(super) fn to_record(&self, id: Option<i64>) -> Record {
        text::record(&self.to_text(id))
    }

    /// The record in the text form.
    pub(super) fn to_text(&self, id: Option<i64>) -> String {
        let Self { name, .. } = self;
        let subfield = |code, value: Option<i64>| {
            value.map(|value| format!(" ${code} {value}")).unwrap_or_default()
        };
        let heir = subfield('x', self.link(LinkField::Replacement).and_then(|link| link.id));
        let status = if heir.is_empty() { 'n' } else { 'd' };
        let typology = self.typology.map(|it| format!(" $t {it}")).unwrap_or_default();
        let mut lines = Vec::from_iter(id.map(|id| format!("000 ## $x {id}")));
        let fixed = match self.kind {
            Kind::Person => format!(
                "001 ## $a {status} $b x $c a{heir}\n100 ## $b a $c slv $g ba\n\
                 200 #1 $a {name} $b Ana"
            ),
            Kind::Subject => format!(
                "001 ## $a {status} $b x $c j{heir}\n100 ## $b a $c slv $g ba\n106 ## $a 2\n\
                 152 ## $b sgc\n250 ## $a {name}"
            ),
            Kind::Book => format!(
                "001 ## $a {status} $b a $c m $d 0{heir} $7 ba\n100 ## $c 1902 $h slv $l ba\n\
                 101 0# $a slv\n200 1# $a {name}\n210 ## $a Ljubljana $c Matica $d 1902\n\
                 675 ## $c 82"
            ),
            Kind::Serial => format!(
                "001 ## $a {status} $b a $c s $d 0{heir} $7 ba\n\
                 100 ## $b a $c 1900 $d 9999 $h slv $l ba\n101 0# $a slv\n110 ## $a a $b h\n\
                 200 1# $a {name}\n210 ## $a Ljubljana $c Matica $d 1900-\n675 ## $c 82"
            ),
            Kind::Article => format!(
                "001 ## $a {status} $b a $c a $d 2{typology}{heir} $7 ba\n\
                 100 ## $c 1902 $h slv $l ba\n101 0# $a slv\n200 1# $a {name}\n675 ## $c 82"
            ),
        };
        lines.extend(fixed.lines().map(str::to_owned));
        lines.extend(self.issn.iter().map(|issn| format!("011 ## $e {issn}")));
        lines.extend(self.notes.iter().map(|note| format!("300 ## $a {note}")));
        lines.extend(self.inventory_numbers.iter().map(|it| format!("996 #1 $d f1\\n5 $f {it}")));
        for Link { field, id, text, previous_id, .. } in &self.links {
            let (target, previous) = (subfield('3', *id), subfield('9', *previous_id));
            lines.push(match field {
                LinkField::Replacement => continue,
                LinkField::Serial => format!("011 ## $a {text}"),
                LinkField::Host => format!("464 #1{}", subfield('1', *id)),
                LinkField::Related => format!("500 #1{target} $a {text} $b Ana"),
                LinkField::Subject => format!("606 ##{target} $a {text} $2 SGC{previous}"),
                LinkField::Author => format!("702 #1{target} $a {text} $b Ana $4 340{previous}"),
            });
        }
        lines.sort_by(|one, other| one[..3].cmp(&other[..3]));
        lines.join("\n") + "\n"
    }
}

/// `702>5 Kadela(#3)`: a 702 with the ID 5 and that text, made for the identity 3.
impl fmt::Debug for Link {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let id = self.id.map(|id| id.to_string()).unwrap_or_default();
        write!(out, "{}>{id} {}(#{})", self.field.tag(), self.text, self.means)
    }
}

impl fmt::Debug for ModelRecord {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        write!(out, "{:?} {}(#{})", self.kind, self.name, self.identity)?;
        let words = self.issn.iter().chain(&self.notes).map(String::as_str).chain(self.typology);
        words.into_iter().try_for_each(|word| write!(out, " {word}"))?;
        self.inventory_numbers.iter().try_for_each(|number| write!(out, " {number}"))?;
        self.links.iter().try_for_each(|link| write!(out, " [{link:?}]"))?;
        out.write_char(';')
    }
}
