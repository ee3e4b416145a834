//! The pages of the SQLite file: the checksum that each one ends in, and the header in the first.
//!
//! Checksums of records cannot cover the search index or SQLite's own trees, where one wrong bit
//! would hide records from a search. So every page has a checksum too, in bytes that SQLite
//! reserves for such use. Other SQLite tools read the file as usual and ignore those bytes.

pub(super) const PAGE_SIZE: usize = 8192;
/// The checksum and two balancing words; see [`write_checksum`].
pub(super) const RESERVED: usize = 12;
const CONTENT: usize = PAGE_SIZE - RESERVED;

pub(super) type Page = [u8; PAGE_SIZE];

/// Writes the page's checksum into its reserved bytes.
///
/// SQLite has already added the page to the running sum by which it checks its write-ahead log.
/// That sum stays the same when one word grows by some amount and the next two shrink by it, so
/// the two words after the checksum are adjusted in that way. The log thus holds pages with checksums,
/// and any SQLite tool may copy them into the main file.
pub(super) fn write_checksum(page: &mut Page) {
    let new = checksum(page);
    let (words, _) = page[CONTENT..].as_chunks_mut::<4>();
    let growth = u32::from_ne_bytes(new).wrapping_sub(u32::from_ne_bytes(words[0]));
    words[0] = new;
    for word in &mut words[1..] {
        *word = u32::from_ne_bytes(*word).wrapping_sub(growth).to_ne_bytes();
    }
}

pub(super) fn is_intact(page: &Page) -> bool {
    page[CONTENT..].starts_with(&checksum(page))
}

fn checksum(page: &Page) -> [u8; 4] {
    crc32fast::hash(&page[..CONTENT]).to_le_bytes()
}

/// Whether the header of this first page says that pages have our size and our reserved bytes.
pub(super) fn has_checksum_layout(first: &Page) -> bool {
    first[16..18] == (PAGE_SIZE as u16).to_be_bytes() && usize::from(first[20]) == RESERVED
}

/// The number that tells one catalogue file from another, and a backup from its original.
///
/// It is kept in SQLite's `schema_version`. That field counts changes to the tables' definitions,
/// and ours never change.
pub(super) fn file_id(first: &Page) -> i32 {
    i32::from_be_bytes([first[40], first[41], first[42], first[43]])
}

pub(super) fn new_file_id() -> i32 {
    fastrand::i32(1..i32::MAX / 2)
}

/// Gives the first page of a copy a new file ID, and marks the file as having no write-ahead log.
pub(super) fn detach(first: &mut Page) {
    first[18..20].fill(1);
    first[40..44].copy_from_slice(&new_file_id().to_be_bytes());
    write_checksum(first);
}

/// Makes SQLite take the number of pages from the file's length, and not from this header.
pub(super) fn forget_length(first: &mut Page) {
    first[28..32].fill(0);
    write_checksum(first);
}

#[cfg(test)]
mod tests {
    use super::*;

    fn random_page(seed: u64) -> Page {
        let mut page = [0; PAGE_SIZE];
        fastrand::Rng::with_seed(seed).fill(&mut page);
        page
    }

    /// As "Checksum Algorithm" in SQLite's description of its file format gives it.
    fn log_checksum(page: &Page) -> (u32, u32) {
        let words: Vec<u32> = page.as_chunks().0.iter().map(|it| u32::from_ne_bytes(*it)).collect();
        words.chunks(2).fold((0_u32, 0_u32), |(first, second), pair| {
            let first = first.wrapping_add(pair[0]).wrapping_add(second);
            (first, second.wrapping_add(pair[1]).wrapping_add(first))
        })
    }

    #[test]
    fn writing_a_checksum_leaves_the_checksum_of_the_log_as_it_was() {
        for seed in 0..20 {
            let mut page = random_page(seed);
            let before = log_checksum(&page);
            write_checksum(&mut page);
            assert!(is_intact(&page));
            assert_eq!(log_checksum(&page), before);
        }
    }

    #[test]
    fn a_flipped_bit_and_a_zeroed_page_are_noticed() {
        let mut page = random_page(1);
        write_checksum(&mut page);
        for position in (0..CONTENT + 4).step_by(7) {
            let mut damaged = page;
            damaged[position] ^= 1 << (position % 8);
            assert!(!is_intact(&damaged), "{position}");
        }
        assert!(!is_intact(&[0; PAGE_SIZE]));
    }
}
