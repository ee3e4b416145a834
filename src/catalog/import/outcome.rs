//! What came of an import, and the sentences that report it.

use rustc_hash::FxHashSet;

use super::report::Replaced;
use super::{Fate, ImportedRecord, OnTakenId};
use crate::catalog::link_counts::{CountedLinks, ImportedFindings, ImportedLinks};
use crate::catalog::{BatchOutcome, Revision, id_ranges_text};
use crate::letters::printable;
use crate::link::Dropped;
use crate::record::RecordId;

/// The outcome of an import.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct ImportOutcome {
    /// In a preview it has the counts, but no change.
    pub(crate) applied: BatchOutcome,
    pub(super) is_preview: bool,
    pub(super) existing: OnTakenId,
    /// The records were compared with ours, and not placed by their IDs alone.
    pub(super) is_matched: bool,
    /// How many new records lack the number by which records were matched.
    pub(super) without_number: usize,
    /// Each incoming record, in a preview and when records are matched.
    pub(crate) records: Vec<ImportedRecord>,
    /// The stored versions that it goes over.
    pub(crate) overwritten: FxHashSet<Revision>,
    /// The IDs that were taken, in the order of the input.
    pub(crate) taken: Vec<RecordId>,
    /// With `Skip`: the IDs that imported records link to, but that belong to a record with a
    /// different heading in this catalogue.
    pub(crate) wrongly_linked: Vec<RecordId>,
    /// With `Replace`: the IDs that came more than once. Only the last record with each was stored.
    pub(crate) repeated: Vec<RecordId>,
    /// With `Replace`: the IDs that belong to a record of another database here. The imported
    /// records with these IDs were left out.
    pub(crate) of_other_database: Vec<RecordId>,
    /// The IDs given to the records that were renumbered, in the order of `taken`.
    pub(crate) renumbered: Vec<RecordId>,
    /// The IDs given to the records that came without one.
    pub(crate) numbered: Vec<RecordId>,
    /// How many records without an ID equal a stored one. Only renumbering imports them.
    pub(crate) already_there: usize,
    /// How many of those equal only an earlier version, so that the catalogue differs from the file.
    pub(crate) edited_since: usize,
    /// The stored records that they equal.
    pub(crate) originals: Vec<RecordId>,
    /// How many records without an ID equal one in an earlier file. Only renumbering imports them.
    pub(crate) in_two_files: usize,
    /// With `Renumber`: each ID that the files link to without containing its record, and the
    /// unused ID that those links have now.
    pub(crate) detached: Vec<(RecordId, RecordId)>,
    pub(crate) replaced: Vec<Replaced>,
    pub(crate) links: ImportedLinks,
    pub(super) findings: ImportedFindings,
}

impl ImportOutcome {
    /// Whether anything was left out that the catalogue does not have as the file has it, or was
    /// stored against a link or a merge that a person made.
    pub(crate) fn needs_attention(&self) -> bool {
        let by_id = (self.existing == OnTakenId::Skip && !self.taken.is_empty())
            || (self.existing != OnTakenId::Renumber && self.edited_since > 0)
            || !self.repeated.is_empty()
            || !self.of_other_database.is_empty();
        let by_match = self.records.iter().any(|it| it.fate.is_left_out() || it.has_conflict);
        (if self.is_matched { by_match } else { by_id })
            || !self.applied.left_out().is_empty()
            || self.replaced.iter().any(|it| it.reverses_merge)
    }

    /// The report. A preview has the same sentences as the import, apart from the first.
    pub(crate) fn sentences(&self) -> Vec<String> {
        let Self { applied, taken, numbered, .. } = self;
        let mut said = vec![match applied.change {
            _ if self.is_preview => tr!("import-preview", count = applied.changed),
            Some(batch) => tr!("import-done", count = applied.changed, batch = batch),
            None => tr!("import-nothing"),
        }];
        if self.is_matched {
            said.extend(self.counts());
        }
        if !numbered.is_empty() {
            said.push(tr!(
                "import-numbered",
                count = numbered.len(),
                ids = id_ranges_text(numbered)
            ));
        }
        if !taken.is_empty() && (self.existing != OnTakenId::Replace || applied.changed > 0) {
            let (count, ids) = (taken.len(), id_ranges_text(taken));
            said.push(match self.existing {
                OnTakenId::Skip if !self.is_matched => {
                    tr!("import-skipped", count = count, ids = ids)
                }
                OnTakenId::Replace if !self.is_matched => {
                    tr!("import-replaced", count = count, ids = ids)
                }
                _ => {
                    let new = id_ranges_text(&self.renumbered);
                    tr!("import-renumbered", count = count, ids = ids, new = new)
                }
            });
        }
        self.tell_repeats(&mut said);
        tell_replaced(&self.replaced, &mut said);
        tell_links(&self.links, &mut said);
        if !self.detached.is_empty() {
            let pairs = self.detached.iter().map(|(old, new)| format!("{old} -> {new}"));
            said.push(tr!("import-detached", ids = Vec::from_iter(pairs).join(", ")));
        }
        let listed = |ids: &[RecordId]| (!ids.is_empty()).then(|| id_ranges_text(ids));
        said.extend(listed(&self.wrongly_linked).map(|ids| tr!("import-misled", ids = ids)));
        said.extend(listed(&self.repeated).map(|ids| tr!("import-repeated", ids = ids)));
        said.extend(listed(&self.of_other_database).map(|ids| tr!("import-unlike", ids = ids)));
        said.extend(self.warnings());
        if applied.faulty > 0 {
            said.push(tr!("import-faulty", count = applied.faulty));
        }
        said.extend(applied.left_out());
        said
    }

    /// How many records have each fate, and what the user should know of those.
    pub(crate) fn counts(&self) -> Vec<String> {
        let count = |fate| self.records.iter().filter(|it| it.fate == fate).count();
        let mut said = vec![tr!(
            "import-counts",
            new = count(Fate::New),
            updated = count(Fate::Updated),
            unchanged = count(Fate::Unchanged),
            ambiguous = count(Fate::Ambiguous),
            skipped = count(Fate::Skipped),
            refused = count(Fate::Refused)
        )];
        let unmatched = self.without_number;
        said.extend((unmatched > 0).then(|| tr!("import-without-number", count = unmatched)));
        let conflicts = self.records.iter().filter(|it| it.has_conflict).count();
        said.extend((conflicts > 0).then(|| tr!("import-conflicts", count = conflicts)));
        said
    }

    /// Names the records whose numbers do not fit the rest of the catalogue.
    pub(crate) fn warnings(&self) -> Vec<String> {
        let ImportedFindings { used_inventory_number, former_issn } = &self.findings;
        let [used, former] = [used_inventory_number, former_issn].map(|ids| {
            (!ids.is_empty()).then(|| id_ranges_text(&Vec::from_iter(ids.iter().copied())))
        });
        let used = used.map(|ids| tr!("import-used-inventory-numbers", ids = ids));
        used.into_iter().chain(former.map(|ids| tr!("import-former-issns", ids = ids))).collect()
    }

    fn tell_repeats(&self, said: &mut Vec<String>) {
        let Self { already_there, originals, in_two_files, edited_since, .. } = self;
        if *already_there > 0 {
            let ids = id_ranges_text(originals);
            said.push(tr!("import-already-there", count = already_there, ids = ids));
        }
        if *in_two_files > 0 {
            said.push(tr!("import-in-two-files", count = in_two_files));
        }
        let is_wanted = self.existing == OnTakenId::Renumber;
        if already_there + in_two_files > 0 {
            said.push(if is_wanted {
                tr!("import-repeats-added")
            } else {
                tr!("import-repeats-skipped")
            });
        }
        if *edited_since > 0 && !is_wanted {
            said.push(tr!("import-repeats-edited", count = edited_since));
        }
    }
}

/// Names every such record, however many there are, and then adds up what they lost.
fn tell_replaced(replaced: &[Replaced], said: &mut Vec<String>) {
    let mut total = Dropped::default();
    for Replaced { id, heading, new_heading, dropped, .. } in replaced {
        let heading = printable(heading);
        let start = match new_heading {
            Some(new) => tr!("import-retitled", id = id, old = heading, new = printable(new)),
            None => tr!("import-lost", id = id, heading = heading),
        };
        said.push([vec![start], dropped.sentences()].concat().join(" "));
        total += dropped;
    }
    if replaced.len() > 1 && !total.is_empty() {
        // Each has been named with its record.
        total.inventory_numbers.clear();
        let count = replaced.iter().filter(|it| !it.dropped.is_empty()).count();
        said.push(
            [vec![tr!("import-lost-in-all", count = count)], total.sentences()].concat().join(" "),
        );
    }
}

fn tell_links(links: &ImportedLinks, said: &mut Vec<String>) {
    let ImportedLinks { total, to_missing_records: nowhere, to_wrong_records, unchecked, .. } =
        links;
    if *total > 0 {
        let (nowhere, wrong) = (nowhere.count, to_wrong_records.count);
        said.push(tr!("import-links", count = total, nowhere = nowhere, wrong = wrong));
    }
    let mut report_links = |links: &CountedLinks, sentence: fn(usize, String) -> String| {
        if links.count > 0 {
            said.push(sentence(links.count, id_ranges_text(&links.records)));
        }
    };
    report_links(nowhere, |_, ids| tr!("import-links-nowhere", ids = ids));
    report_links(to_wrong_records, |_, ids| tr!("import-links-wrong", ids = ids));
    report_links(unchecked, |count, ids| tr!("import-links-unchecked", count = count, ids = ids));
    report_links(&links.stored_to_wrong_records, |count, ids| {
        tr!("import-stored-links-wrong", count = count, ids = ids)
    });
    report_links(&links.stored_unchecked, |count, ids| {
        tr!("import-stored-links-unchecked", count = count, ids = ids)
    });
}
