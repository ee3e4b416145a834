//! Reads a printed catalogue card, or a bare ISBD description, into a record.
//!
//! This runs the display backwards, with the display's own marks. Every word of the card ends up
//! in the record, apart from its fixed phrases. What cannot be placed becomes a note, and that
//! note and every guess are marked for review. The words and the tags are in `card.toml`.
//!
//! | Module | Its one job |
//! |---|---|
//! | `vocabulary`, `words` | the contents of `card.toml`; finding its phrases in a text |
//! | `lines`, `lost_breaks` | undoing line breaks, hyphenation and dashes; finding lines that were run together |
//! | `divide` | where each card starts and ends |
//! | `front`, `heading`, `capitals` | the header and UDC; the heading; the capitals that a card adds |
//! | `separators`, `areas`, `description` | where an ISBD area may end; which area is which; their fields |
//! | `subfields` | one area or heading to its subfields; [`Splitter`] can be used by itself |
//! | `notes`, `numbers`, `tracings` | what follows the description |
//! | `coded` | the language and the kind of material |
//! | `draft` | the fields read so far, with their doubts |

mod areas;
mod capitals;
mod coded;
mod description;
mod divide;
mod draft;
mod front;
mod heading;
#[cfg(any(test, feature = "fuzzing"))]
pub(crate) mod invariants;
mod lines;
mod lost_breaks;
mod notes;
mod numbers;
mod separators;
mod subfields;
#[cfg(test)]
mod tests;
mod tracings;
mod vocabulary;
mod words;

use std::cmp::Reverse;
use std::ops::Range;
use std::sync::Arc;

use draft::Draft;
use lines::Cleaned;
pub(crate) use subfields::Splitter;
use vocabulary::System;
pub(crate) use vocabulary::Vocabulary;

use super::{ParsedRecord, Refusal};
use crate::check::NoLookup;
use crate::config::{Config, ConfigError};
use crate::limits;
use crate::practice::Practice;
use crate::record::Tag;

/// Reads the cards of one practice.
pub(crate) struct CardReader<'a> {
    practice: &'a Practice,
    splitter: Splitter<'a>,
    /// The built-in practice, if the library may have changed its marks. COBISS still prints these.
    built_in: Option<Practice>,
}

/// One card while it is being read.
struct Card<'a> {
    practice: &'a Practice,
    vocabulary: &'a Vocabulary,
    splitter: Splitter<'a>,
    draft: Draft<'a>,
    /// The national system that printed it, if its header or its ID tells.
    system: Option<&'a System>,
    /// The heading's field and its folded words.
    heading: Option<(Tag, Vec<String>)>,
    has_header: bool,
    has_id: bool,
    /// Its UDC number is followed by a space, where a line break should be.
    has_lost_breaks: bool,
    has_title_tracing: bool,
    has_description: bool,
}

/// What one part of a text is.
enum Part<'a> {
    Card(Box<Card<'a>>),
    /// It is meant as a card, but cannot be read.
    Refused(String),
    Text,
}

/// Why a part gives no record.
enum Unread {
    NoDescription,
    Article,
}

/// What a text holds, in order.
pub(super) struct Cards {
    pub(super) results: Vec<Result<ParsedRecord, Refusal>>,
    /// Whether something other than punctuation shows that it is meant as a card.
    pub(super) has_header: bool,
}

impl<'a> CardReader<'a> {
    pub(crate) fn new(
        practice: &'a Practice,
        vocabulary: &'a Vocabulary,
    ) -> Result<Self, ConfigError> {
        let mistake = |message| ConfigError::in_file(Vocabulary::FILE, message);
        let mask = practice.definitions.mask_or_error(&vocabulary.mask).map_err(mistake)?;
        let layout = practice.displays.layout(&mask.format.name);
        let layout = layout
            .ok_or_else(|| mistake(tr!("card-no-display", name = mask.format.name.as_str())))?;
        let has_own = |name| practice.config.folders().iter().any(|it| it.join(name).exists());
        let mut profiles =
            std::iter::once(&practice.definitions.profile.name).chain(vocabulary.systems.keys());
        let built_in = (has_own("display") || has_own("profiles"))
            .then(|| profiles.find_map(|name| Practice::new(&Config::default(), name, &[]).ok()))
            .flatten();
        Ok(Self { practice, splitter: Splitter { layout, vocabulary, mask }, built_in })
    }

    /// Reads every card. Text beside a card with a header or an ID, such as the rest of the
    /// colophon, is kept in that card's record. Any other text is refused.
    pub(super) fn read(&self, text: &str) -> Cards {
        let cleaned = Cleaned::new(text, self.splitter.vocabulary);
        let places = self.splitter.divide(&cleaned.text);
        let mut cards = Cards { results: Vec::new(), has_header: false };
        let mut parts = places
            .iter()
            .map(|place| (place, self.read_part(&cleaned.text[place.clone()])))
            .peekable();
        let mut text_before: Option<&Range<usize>> = None;
        while let Some((place, part)) = parts.next() {
            let line = cleaned.line_at(place.start);
            let refusal = |reason| Err(Refusal { line: Some(line), reason });
            let is_short = |place: &Range<usize>| place.len() <= limits::CARD_LENGTH;
            match part {
                Part::Card(mut card) => {
                    let is_whole = card.has_header || card.has_id;
                    cards.has_header |= is_whole;
                    let is_beside = |(place, next): &(&Range<usize>, Part)| {
                        is_whole && matches!(next, Part::Text) && is_short(place)
                    };
                    let text_after = parts.next_if(is_beside).map(|(place, _)| place);
                    for beside in text_before.take().into_iter().chain(text_after) {
                        card.draft.keep_unplaced(&cleaned.text[beside.clone()]);
                    }
                    card.mark_repairs(&cleaned, place);
                    cards.results.push(Ok(card.finish(line)));
                }
                Part::Refused(reason) => {
                    cards.has_header = true;
                    cards.results.push(refusal(reason));
                }
                Part::Text => match parts.peek() {
                    Some((_, Part::Card(next))) if next.has_header && is_short(place) => {
                        text_before = Some(place);
                    }
                    _ => {
                        let start = lines::one_line(words::head(&cleaned.text[place.clone()], 40));
                        cards.results.push(refusal(tr!("card-not-a-card", text = start)));
                    }
                },
            }
        }
        cards
    }

    /// Reads a part with the library's marks or with the built-in ones, whichever fit it better.
    fn read_part(&self, text: &str) -> Part<'_> {
        let own = self.read_with(self.splitter, text);
        let format = &self.splitter.mask.format.name;
        let Some(layout) = self.built_in.as_ref().and_then(|it| it.displays.layout(format)) else {
            return own;
        };
        let built_in = self.read_with(Splitter { layout, ..self.splitter }, text);
        let prefers_built_in = match (&own, &built_in) {
            // Only COBISS prints a header.
            (Part::Card(own), Part::Card(other)) if other.has_header => {
                other.draft.count_doubts() <= own.draft.count_doubts()
                    || other.draft.count_subfields() > own.draft.count_subfields()
            }
            (Part::Card(own), Part::Card(other)) => {
                let fit =
                    |it: &Card| (it.draft.count_subfields(), Reverse(it.draft.count_doubts()));
                fit(other) > fit(own)
            }
            (own, _) => !matches!(own, Part::Card(_)) && !matches!(built_in, Part::Text),
        };
        if prefers_built_in { built_in } else { own }
    }

    fn read_with<'s>(&'s self, splitter: Splitter<'s>, text: &str) -> Part<'s> {
        let (practice, vocabulary) = (self.practice, splitter.vocabulary);
        if text.chars().count() > limits::CARD_LENGTH {
            return match vocabulary.words.header.starts(text) {
                true => Part::Refused(tr!("card-too-long", limit = limits::CARD_LENGTH)),
                false => Part::Text,
            };
        }
        let mut card = Card {
            practice,
            vocabulary,
            splitter,
            draft: Draft::new(splitter.mask, vocabulary),
            system: None,
            heading: None,
            has_header: false,
            has_id: false,
            has_lost_breaks: false,
            has_title_tracing: false,
            has_description: false,
        };
        match card.read(&lines::classify_breaks(text)) {
            Ok(()) => Part::Card(Box::new(card)),
            Err(Unread::Article) => Part::Refused(tr!("card-article")),
            Err(Unread::NoDescription) if card.has_header => {
                Part::Refused(tr!("card-no-description"))
            }
            Err(Unread::NoDescription) => Part::Text,
        }
    }
}

impl Card<'_> {
    /// Reads the text from top to bottom.
    fn read(&mut self, text: &str) -> Result<(), Unread> {
        let text = self.read_header(text);
        let text = self.read_id(text);
        let text = self.read_udc(text.trim());
        if self.is_article(text) {
            return Err(Unread::Article);
        }
        let first_number = self.splitter.next_number(text);
        let has_number = first_number.is_some();
        let (body, mut rest) = text.split_at(first_number.map_or(text.len(), |it| it.place.start));
        let has_udc = self.draft.entry(self.vocabulary.places.udc.tag).is_some();
        let body = self.read_heading(body.trim_end());
        let description = self.splitter.description(body);
        let has_card_parts = self.has_header || self.has_id || has_udc;
        self.has_description = self.is_description(&description, has_card_parts, has_number);
        if self.has_description {
            self.read_description(&description);
            let tracings = tracings::start_of_tracings(description.rest);
            let (notes, tracings) = description
                .rest
                .split_at(tracings.filter(|_| !has_number).unwrap_or(description.rest.len()));
            self.read_notes(notes);
            self.read_tracings(tracings);
        } else if has_number && self.has_id && (self.has_header || body.is_empty()) {
            self.draft.keep_unplaced(body);
        } else {
            return Err(Unread::NoDescription);
        }
        while let Some(number) = self.splitter.next_number(rest) {
            self.read_tracings(&rest[..number.place.start]);
            let after = &rest[number.place.end..];
            rest = self.read_number(number, after);
        }
        self.read_tracings(rest);
        Ok(())
    }

    /// Marks what was guessed while the text at `place` was cleaned.
    fn mark_repairs(&mut self, cleaned: &Cleaned, place: &Range<usize>) {
        let first = cleaned.guesses.partition_point(|(at, ..)| *at < place.start);
        for (_, word, reason) in
            cleaned.guesses[first..].iter().take_while(|(at, ..)| *at < place.end)
        {
            self.draft.doubt_word(word, reason.clone());
        }
        let first = cleaned.restored_breaks.partition_point(|at| *at < place.start);
        if cleaned.restored_breaks.get(first).is_some_and(|at| *at < place.end) {
            for tag in [self.vocabulary.areas.title, self.vocabulary.places.udc.tag] {
                self.draft.doubt_fields(tag, &tr!("card-guess-lines"));
            }
        }
    }

    fn finish(mut self, line: usize) -> ParsedRecord {
        self.add_coded_data();
        self.find_authors();
        let (record, reviews) = self.draft.finish();
        let mask = Arc::clone(self.practice.definitions.mask_for(&record));
        let notes = (!self.has_description).then(|| tr!("card-short-notice")).into_iter().collect();
        let mut parsed =
            ParsedRecord { record, reviews, notes, mask: Some(Arc::clone(&mask)), line };
        // A title that is traced is significant, which its field's default indicator says.
        let title = self.vocabulary.areas.title;
        let keeps_indicators = |tag| self.has_title_tracing && tag == title;
        parsed.fill_in(self.practice, &mask, &NoLookup, keeps_indicators);
        parsed
    }
}
