//! Finding a stem's lines in a `.dic` file, with five bytes of memory for each.

use std::collections::BTreeSet;
use std::fs::File;

use encoding_rs::Encoding;

use super::lines::{LineFile, PIECE, hash, key};

/// A slot has a line's position above this many bits of its stem's hash. That leaves room for a
/// file of 16 MB.
const HASH_BITS: u32 = 8;

pub(super) struct Stems {
    lines: LineFile,
    /// A hash table in which a taken slot sends a stem on to the next. An empty slot is 0, which is
    /// the position of the line that holds the count.
    slots: Vec<u32>,
}

impl Stems {
    /// `is_sound` is shown all the stems' lines, some at a time.
    pub(super) fn read(
        file: File,
        encoding: &'static Encoding,
        mut is_sound: impl FnMut(&str) -> bool,
    ) -> Option<Self> {
        let (lines, mut count) = (LineFile { file, encoding }, 0);
        lines.line_at(0)?.trim().parse::<usize>().ok()?;
        lines.for_each(|position, _| {
            count += 1;
            (position.leading_zeros() >= HASH_BITS).then_some(())
        })?;
        let (mut slots, mut piece) = (vec![0; count + count / 4 + 1], String::new());
        lines.for_each(|position, line| {
            if position > 0 {
                let line = encoding.decode(line).0;
                let (mut order, mark) = probe(&stem_of(&line), slots.len());
                let free = order.find(|&at| slots[at] == 0)?;
                slots[free] = position << HASH_BITS | mark;
                piece.push_str(&line);
            }
            (piece.len() < PIECE || is_sound(&std::mem::take(&mut piece))).then_some(())
        })?;
        is_sound(&piece).then_some(Self { lines, slots })
    }

    /// Adds the lines of the stem that has this key, with their positions. Returns whether it has any.
    pub(super) fn find(&self, stem: &str, found: &mut BTreeSet<(u32, String)>) -> bool {
        let (order, mark) = probe(stem, self.slots.len());
        let mut is_found = false;
        for slot in order.map(|at| self.slots[at]).take_while(|&slot| slot != 0) {
            if slot % (1 << HASH_BITS) == mark
                && let Some(line) = self.lines.line_at(slot >> HASH_BITS)
                && stem_of(&line) == stem
            {
                found.insert((slot >> HASH_BITS, line));
                is_found = true;
            }
        }
        is_found
    }
}

/// The order in which a stem tries the slots, and the bits of its hash that a slot keeps.
fn probe(stem: &str, slots: usize) -> (impl Iterator<Item = usize> + use<>, u32) {
    let hash = hash(stem);
    let first = ((hash >> HASH_BITS) % slots as u64) as usize;
    ((first..slots).chain(0..first), hash as u32 % (1 << HASH_BITS))
}

fn stem_of(line: &str) -> String {
    key(line.trim().split(['/', ' ', '\t']).next().unwrap_or_default())
}
