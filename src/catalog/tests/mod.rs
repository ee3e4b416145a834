//! The catalogue as several cataloguers use it.

mod batches;
mod deletions;
mod headings;
mod limits;
mod model;
mod processes;
mod reused_ids;
mod saving;
mod used_values;
mod waiting;

use super::{Catalog, Entry, Query, Saved};
use crate::codec::text;
use crate::record::RecordId;

fn person(fields: &str) -> String {
    format!("001 ## $a n $b x $c a\n100 ## $b a $c slv $g ba\n{fields}\n")
}

fn book(fields: &str) -> String {
    format!(
        "001 ## $a n $b a $c m $d 0 $7 ba\n100 ## $b d $c 1902 $h slv $l ba\n101 0# $a slv\n\
         200 0# $a Na klancu\n210 ## $a Ljubljana $c Schwentner $d 1902\n675 ## $c 82\n{fields}\n"
    )
}

impl Catalog {
    fn entry(&self, id: i64) -> Entry {
        self.require(RecordId(id)).unwrap()
    }

    fn text(&self, id: i64) -> String {
        text::to_text(&self.entry(id).record)
    }

    /// Saves what was opened, with `old` in its text form replaced by `new`.
    fn change_text(&self, opened: &Entry, old: &str, new: &str) -> Saved {
        let before = text::to_text(&opened.record);
        assert!(before.contains(old), "{before}");
        let record = text::record(&before.replace(old, new));
        self.save(&record, &opened.mask, Some((opened.revision(), &opened.record))).unwrap()
    }

    fn found(&self, command: &str) -> Vec<i64> {
        self.refresh_findings(&mut |_| true).unwrap();
        self.ids(&self.query(command, None).unwrap()).unwrap().iter().map(|id| id.0).collect()
    }

    fn len(&self) -> usize {
        self.count(&Query::all(), usize::MAX).unwrap()
    }
}
