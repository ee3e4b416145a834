//! The small letters of a language. Not every dictionary lists them, so they are counted.

/// A letter that is rarer in the dictionary than one in this many is not tried in corrections.
const RARE_LETTER: usize = 3_000;

pub(super) struct LetterCounts(Vec<usize>);

impl LetterCounts {
    pub(super) fn new() -> Self {
        // The Latin, Greek and Cyrillic letters all come before U+0500.
        Self(vec![0; 0x500])
    }

    /// Counts the letters of the stems in some lines of a `.dic` file.
    pub(super) fn add(&mut self, lines: &str) {
        let words = lines.lines().filter_map(|line| line.split(['/', '\t']).next());
        for letter in words.flat_map(str::chars) {
            if let Some(count) = self.0.get_mut(letter as usize) {
                *count += 1;
            }
        }
    }

    pub(super) fn alphabet(self) -> Vec<char> {
        let least = self.0.iter().sum::<usize>() / RARE_LETTER;
        let common =
            ('\0'..).zip(self.0).filter(|&(letter, count)| count > least && letter.is_lowercase());
        common.map(|(letter, _)| letter).collect()
    }
}
