//! The operations in which the program rewrites links: carrying a change, and `fix all`.
//!
//! The model does not work out the new links. It judges each one by the true identities.

use super::record::{Link, LinkField, ModelRecord};
use super::run::Run;
use super::state::{Cause, Versions};
use crate::record::{Record, RecordId, SubfieldCode};

/// The links that a stored record has in these fields, with no meaning yet.
fn links_in(record: &Record, field: LinkField) -> Vec<Link> {
    let id_code = match field {
        LinkField::Replacement => 'x',
        LinkField::Host => '1',
        _ => '3',
    };
    let fields = record.fields.iter().filter(|it| it.tag.to_string() == field.tag());
    let links = fields.map(|it| {
        let value = |code| it.value(SubfieldCode::new(code));
        let number = |code| value(code).map(|id| id.parse().unwrap());
        let text = value('a').filter(|_| field.has_text()).unwrap_or_default().to_owned();
        Link { field, id: number(id_code), text, previous_id: number('9'), means: 0 }
    });
    links.collect()
}

impl Run {
    pub(super) fn carry(&mut self, id: i64) {
        let updates = self.catalog().link_updates(RecordId(id)).unwrap();
        let mut versions = Versions::new();
        for update in &updates {
            assert!(update.refused.is_none(), "the update was refused: {:?}", update.refused);
            let user = update.entry.id.0;
            let new = self.with_links_of(user, &update.record);
            versions.extend(self.model.overwritten(user, new).map(|new| (user, new)));
        }
        self.catalog().update_links(RecordId(id), &updates, &mut |_| true).unwrap();
        self.commit(Cause::Edit, versions);
        self.check_heading_was_carried(id);
    }

    /// No sound link to the record has an old heading, or stays though a replacement is ready.
    fn check_heading_was_carried(&self, id: i64) {
        let target = self.model.get(id).unwrap();
        let replacement = target.link(LinkField::Replacement);
        let heir = replacement.filter(|link| !self.is_reported(id, link)).and_then(|link| link.id);
        let is_ready = |&heir: &i64| {
            let heir = self.model.get(heir);
            heir.is_some_and(|it| {
                it.kind == target.kind && it.link(LinkField::Replacement).is_none()
            })
        };
        let heir = heir.filter(is_ready);
        for (user, record) in self.model.records().filter(|&(it, _)| it != id && Some(it) != heir) {
            let links = record.links.iter().filter(|it| it.id == Some(id) && it.field.has_text());
            for link in
                links.filter(|it| it.means == target.identity && !self.is_reported(user, it))
            {
                let is_carried = replacement.map_or(link.text == target.name, |_| heir.is_none());
                assert!(is_carried, "the change was not carried to {link:?} in record {user}");
            }
        }
    }

    /// The model's record with the links of `rewritten`, each of which must mean what it did.
    pub(super) fn with_links_of(&self, id: i64, rewritten: &Record) -> ModelRecord {
        let old = self.model.get(id).unwrap();
        let mut fields = Vec::from_iter(old.links.iter().map(|link| link.field));
        fields.dedup();
        let mut links = Vec::from_iter(fields.into_iter().flat_map(|it| links_in(rewritten, it)));
        for new in &mut links {
            let unchanged = old.links.iter().find(|old| is_unchanged(old, new));
            let source =
                unchanged.or_else(|| old.links.iter().find(|it| self.may_become(id, it, new)));
            let Some(source) = source else {
                let found = self.model.targets(new);
                panic!("a link changed its meaning: {id}, {old:?} got {new:?}, to {found:?}");
            };
            new.means = match self.model.targets(new).pop() {
                Some(target) if target.text_in(new.field) == new.text && unchanged.is_none() => {
                    target.identity
                }
                _ => source.means,
            };
        }
        for link in &old.links {
            let is_kept = links.iter().any(|new| self.may_become(id, link, new));
            assert!(is_kept, "a link was lost: {link:?} of record {id}, which now has {links:?}");
        }
        ModelRecord { links, ..old.clone() }
    }

    fn may_become(&self, id: i64, old: &Link, new: &Link) -> bool {
        let is_right = |target: &&ModelRecord| {
            let meant = self.model.targets(old).pop().map(|it| it.identity);
            let warned = meant.filter(|&it| self.model.warned_of.contains(&(old.means, it)));
            let mut meant = warned.into_iter().chain([old.means]);
            meant.any(|meant| self.model.stands_for(target.identity, meant))
                && (new.text == old.text || new.text == target.text_in(new.field))
        };
        let is_unlinked = || new.id.is_none() && new.text == old.text && self.is_reported(id, old);
        old.field == new.field
            && (is_unchanged(old, new)
                || self.model.targets(new).iter().any(is_right)
                || is_unlinked())
    }
}

fn is_unchanged(old: &Link, new: &Link) -> bool {
    (old.field, old.id, &old.text) == (new.field, new.id, &new.text)
}
