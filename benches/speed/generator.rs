//! A seeded catalogue of any size, in the text form, for the profile sr.
//!
//! Every record follows from the seed and its own ID. So a link can be given its target's heading
//! without holding the target, and memory does not grow with the catalogue.

use std::fmt::Write;

use fastrand::Rng;

/// Each block of a hundred IDs is divided among these kinds of record. The remaining IDs are books.
const PERSONS: IdRange = IdRange(0, 14);
const BODIES: IdRange = IdRange(14, 16);
const SUBJECTS: IdRange = IdRange(16, 19);
const SERIALS: IdRange = IdRange(19, 21);
const ARTICLES: IdRange = IdRange(21, 33);

/// In each block of a hundred IDs, this one is always a book without mistakes.
pub(crate) const VALID_BOOK: u64 = 50;

const SYLLABLES: &str = "ba be bo bra ca če či ća da de do dra đu ga go gra ha ja je jo ka ko kra ku \
    la le li lo lju ma me mi mo na ne ni no nje pa pe po pra ra re ri ro ru sa se sla sta sto ša ši ta \
    te to tra va ve vi vo za zo zve ža ži";
const FORENAMES: &str = "Ana Bojan Dušan Đorđe Ivana Jelena Ljubica Marko Milica Miloš Nada Nikola \
    Petar Sanja Stefan Vesna Zoran Željko";
const COMMON_WORDS: &str = "i u o za istorija pesme grad život priče jezik zbornik vreme put svet";
const PLACES: &str = "Beograd Niš Kragujevac Subotica Čačak Valjevo Zrenjanin Kraljevo";
const LATIN: &str = "abvgdđežzijklmnoprstćufhcčš";
const CYRILLIC: &str = "абвгдђежзијклмнопрстћуфхцчш";

#[derive(Clone, Copy)]
struct IdRange(u64, u64);

impl IdRange {
    fn has(self, id: u64) -> bool {
        (self.0..self.1).contains(&((id - 1) % 100))
    }
}

/// The records with IDs from 1 to `size`, which is a multiple of a hundred.
pub(crate) struct Generator {
    seed: u64,
    size: u64,
    syllables: Vec<&'static str>,
}

/// Appends a line to a record.
macro_rules! field {
    ($record:expr, $($line:tt)*) => {{
        let _ = writeln!($record, $($line)*);
    }};
}

impl Generator {
    pub(crate) fn new(seed: u64, size: u64) -> Self {
        Self {
            seed,
            size: size.next_multiple_of(100),
            syllables: SYLLABLES.split_whitespace().collect(),
        }
    }

    /// How many IDs of bibliographic records, ISSNs of serials and inventory numbers there are.
    pub(crate) fn index_keys(&self) -> u64 {
        let copies = |text: String| text.matches("\n996 ").count() + text.matches("\n997 ").count();
        let inventory_numbers: usize = self.records().map(copies).sum();
        self.size / 100 * (100 - SUBJECTS.1 + SERIALS.1 - SERIALS.0) + inventory_numbers as u64
    }

    /// Each record's text, ending in a blank line.
    pub(crate) fn records(&self) -> impl Iterator<Item = String> {
        (1..=self.size).map(|id| self.record(id))
    }

    pub(crate) fn record(&self, id: u64) -> String {
        let random = &mut self.random(id, 0);
        let body = match id {
            _ if PERSONS.has(id) => self.person(id, random),
            _ if BODIES.has(id) => self.body(id),
            _ if SUBJECTS.has(id) => self.subject(id, random),
            _ if SERIALS.has(id) => self.serial(id, random.usize(1..12)),
            _ if ARTICLES.has(id) => self.article(random),
            _ => self.book(id, random),
        };
        let body = if random.u8(..100) < 3 && id % 100 != VALID_BOOK {
            with_mistake(&body, random)
        } else {
            body
        };
        format!("000 ## $x {id}\n{body}\n")
    }

    fn random(&self, id: u64, purpose: u64) -> Rng {
        Rng::with_seed(Rng::with_seed(self.seed ^ (id << 8) ^ purpose).u64(..))
    }

    fn any(&self, kind: IdRange, random: &mut Rng) -> u64 {
        // Squaring makes some authors and subjects much busier than others.
        let hundred = (random.f64().powi(2) * (self.size / 100) as f64) as u64;
        hundred * 100 + random.u64(kind.0..kind.1) + 1
    }

    fn word(&self, syllables: usize, random: &mut Rng) -> String {
        (0..syllables).map(|_| self.syllables[random.usize(..self.syllables.len())]).collect()
    }

    fn words(&self, count: std::ops::Range<usize>, random: &mut Rng) -> String {
        let count = random.usize(count);
        let word = |_| match random.u8(..3) {
            0 => pick(COMMON_WORDS, random).to_owned(),
            _ => self.word(random.usize(2..4), random),
        };
        (0..count).map(word).collect::<Vec<_>>().join(" ")
    }

    /// A person's surname, forename and year of birth.
    fn name(&self, id: u64) -> (String, &'static str, u16) {
        let random = &mut self.random(id, 1);
        (capital(&self.word(3, random)) + "vić", pick(FORENAMES, random), random.u16(1900..1990))
    }

    fn name_subfields(&self, id: u64, script: Script) -> String {
        let (surname, forename, born) = self.name(id);
        format!("$a {} $b {} $f {born}-", script.of(&surname), script.of(forename))
    }

    fn term(&self, id: u64) -> String {
        let random = &mut self.random(id, 1);
        format!("{} {}", capital(&self.word(3, random)), self.word(3, random))
    }

    fn person(&self, id: u64, random: &mut Rng) -> String {
        let (surname, forename, born) = self.name(id);
        let mut record = String::from("001 ## $a n $b x $c a\n100 ## $b a $c srp $g cb\n");
        field!(record, "101 ## $a srp\n102 ## $a srb\n120 ## $a {} $b a", pick("a b", random));
        field!(
            record,
            "152 ## $a PPIAK\n190 11 $a {born} $b {:02} $c {:02}",
            random.u8(1..13),
            random.u8(1..29)
        );
        field!(record, "200 #1 $7 cb {}", self.name_subfields(id, Script::Cyrillic));
        field!(record, "200 #1 $7 ba {}", self.name_subfields(id, Script::Latin));
        if random.bool() {
            field!(
                record,
                "400 #1 $7 ba $a {surname} $b {forename} {}",
                capital(&self.word(2, random))
            );
        }
        field!(record, "810 ## $a {}", capital(&self.words(3..8, random)));
        record
    }

    fn body(&self, id: u64) -> String {
        format!(
            "001 ## $a n $b x $c b\n100 ## $b a $c srp $g ba\n152 ## $a PPIAK\n210 02 $a {}\n",
            self.term(id)
        )
    }

    fn subject(&self, id: u64, random: &mut Rng) -> String {
        let mut record = String::from(
            "001 ## $a n $b x $c j\n100 ## $b a $c srp $g ba\n106 ## $a 2\n152 ## $b sgc\n",
        );
        field!(record, "250 ## $a {}\n450 ## $a {}", self.term(id), capital(&self.word(5, random)));
        // The first subject of each hundred is broader than the other two.
        let broadest = (id - 1) / 100 * 100 + SUBJECTS.0 + 1;
        let related =
            if id == broadest { vec![(id + 1, 'h'), (id + 2, 'h')] } else { vec![(broadest, 'g')] };
        for (other, relation) in related {
            field!(record, "550 ## $3 {other} $5 {relation} $a {}", self.term(other));
        }
        record
    }

    /// A serial without its ID, with this many volumes in its holdings.
    pub(crate) fn serial(&self, id: u64, volumes: usize) -> String {
        let mut record = String::from("001 ## $a n $b a $c s $d 0 $7 ba\n");
        field!(record, "011 ## $e {}\n100 ## $b a $c 1950 $d 9999 $h srp $l ba", issn(id));
        field!(
            record,
            "101 0# $a srp\n102 ## $a srb\n110 ## $a a $b h\n200 1# $a {}",
            self.term(id)
        );
        field!(record, "210 ## $a Beograd $c {} $d 1950-\n215 ## $d 24 cm", self.term(id + 1));
        for volume in 1..=volumes {
            let year = 1950 + volume % 70;
            field!(
                record,
                r"997 01 $d lČ\f2\n{id} $f 9{id:07}{volume:04} $j God. {volume} $k {year}"
            );
        }
        field!(record, "998 ## $b 50003 $k 1950- $e o");
        record
    }

    fn article(&self, random: &mut Rng) -> String {
        let year = random.u16(1990..2026);
        let mut record = String::from("001 ## $a n $b a $c a $d 2 $t 1.04 $7 ba\n");
        field!(record, "011 ## $a {}", issn(self.any(SERIALS, random)));
        field!(record, "100 ## $b d $c {year} $h srp $l ba\n101 0# $a srp\n102 ## $a srb");
        let (title, responsibility) = self.title_and_authors(Script::Latin, random);
        let page = random.u16(1..300);
        field!(
            record,
            "{title}\n215 ## $a str. {page}-{} $i God. {} $h br. 2 $k {year}",
            page + 9,
            year - 1949
        );
        field!(record, "330 ## $a {}", capital(&self.words(20..60, random)));
        record + &self.subjects(random) + &responsibility
    }

    fn book(&self, id: u64, random: &mut Rng) -> String {
        let script = if random.bool() { Script::Cyrillic } else { Script::Latin };
        let (code, year) = (script.code(), random.u16(1990..2026));
        let mut record = format!("001 ## $a n $b a $c m $d 0 $7 {code}\n");
        field!(record, "010 ## $a {}\n100 ## $c {year} $e m $h srp $l {code}", isbn(id));
        field!(record, "101 0# $a srp\n102 ## $a srb\n105 ## $a a $e {}", random.u8(..2));
        let (title, responsibility) = self.title_and_authors(script, random);
        let (place, publisher) =
            (script.of(pick(PLACES, random)), script.of(&self.term(random.u64(1..300))));
        field!(record, "{title}\n210 ## $a {place} $c {publisher} $d {year}");
        field!(
            record,
            "215 ## $a {} {} $c {} $d 21 cm",
            random.u16(60..700),
            script.of("str."),
            script.of("ilustr.")
        );
        if random.bool() {
            field!(
                record,
                "225 1# $a {} $v {}",
                script.of(&self.term(random.u64(1..900))),
                random.u8(1..)
            );
        }
        for _ in 0..random.u8(1..3) {
            field!(record, "300 ## $a {}", script.of(&capital(&self.words(5..14, random))));
        }
        if random.u8(..4) == 0 {
            field!(record, "330 ## $a {}", script.of(&capital(&self.words(20..50, random))));
        }
        record += &(self.subjects(random) + &responsibility);
        for copy in 0..random.u8(1..4) {
            field!(record, r"996 #1 $d lK\f2\n{id} $f {id:08}{copy} $o {year}0115 $v a");
        }
        record
    }

    fn subjects(&self, random: &mut Rng) -> String {
        let mut fields = String::new();
        for _ in 0..random.u8(1..3) {
            let subject = self.any(SUBJECTS, random);
            field!(fields, "606 ## $3 {subject} $a {} $2 sgc", self.term(subject));
        }
        field!(fields, "675 ## $a {}.{}", random.u16(100..999), random.u8(1..99));
        fields
    }

    /// Field 200, and the 7XX fields.
    fn title_and_authors(&self, script: Script, random: &mut Rng) -> (String, String) {
        let author = self.any(PERSONS, random);
        let (surname, forename, _) = self.name(author);
        let [title, other, by] = [
            capital(&self.words(2..6, random)),
            self.words(2..7, random),
            format!("{forename} {surname}"),
        ]
        .map(|text| script.of(&text));
        let mut fields =
            format!("700 #1 $3 {author} {} $4 070\n", self.name_subfields(author, script));
        for _ in 0..random.u8(..3) {
            let editor = self.any(PERSONS, random);
            field!(fields, "702 #1 $3 {editor} {} $4 340", self.name_subfields(editor, script));
        }
        (format!("200 0# $a {title} $e {other} $f {by}"), fields)
    }
}

/// The record with one of the mistakes that cataloguers make.
fn with_mistake(record: &str, random: &mut Rng) -> String {
    let mistakes = [
        ("$a n ", "$a q "),
        (" srp", " sr"),
        ("100 ## $c", "100 ## $b g $c"),
        ("$4 070", "$c 1950 $4 070"),
        ("ov", "оv"),
    ];
    let possible: Vec<_> =
        mistakes.into_iter().filter(|(right, _)| record.contains(right)).collect();
    random
        .choice(possible)
        .map_or_else(|| record.to_owned(), |(right, wrong)| record.replacen(right, wrong, 1))
}

#[derive(Clone, Copy)]
enum Script {
    Latin,
    Cyrillic,
}

impl Script {
    fn code(self) -> &'static str {
        match self {
            Self::Latin => "ba",
            Self::Cyrillic => "cb",
        }
    }

    fn of(self, latin: &str) -> String {
        let Self::Cyrillic = self else { return latin.to_owned() };
        let joined =
            latin.replace("lj", "љ").replace("Lj", "Љ").replace("nj", "њ").replace("Nj", "Њ");
        let letter = |c: char| {
            let small = c.to_lowercase().next()?;
            let (_, cyrillic) =
                LATIN.chars().zip(CYRILLIC.chars()).find(|&(latin, _)| latin == small)?;
            if small == c { Some(cyrillic) } else { cyrillic.to_uppercase().next() }
        };
        joined.chars().map(|c| letter(c).unwrap_or(c)).collect()
    }
}

fn pick(words: &'static str, random: &mut Rng) -> &'static str {
    words
        .split_whitespace()
        .nth(random.usize(..words.split_whitespace().count()))
        .unwrap_or_default()
}

fn capital(text: &str) -> String {
    let mut letters = text.chars();
    letters.next().into_iter().flat_map(char::to_uppercase).chain(letters).collect()
}

fn digits(text: &str) -> impl Iterator<Item = u32> {
    text.chars().filter_map(|c| c.to_digit(10))
}

fn isbn(id: u64) -> String {
    let start = format!("978-86-{:03}-{:04}", id / 10_000 % 1000, id % 10_000);
    let sum: u32 =
        digits(&start).zip([1, 3].into_iter().cycle()).map(|(digit, weight)| digit * weight).sum();
    format!("{start}-{}", (10 - sum % 10) % 10)
}

fn issn(id: u64) -> String {
    let start = format!("{:04}-{:03}", id / 1000 % 10_000, id % 1000);
    let sum: u32 = digits(&start).zip((2..=8).rev()).map(|(digit, weight)| digit * weight).sum();
    format!("{start}{}", char::from_digit((11 - sum % 11) % 11, 10).unwrap_or('X'))
}
