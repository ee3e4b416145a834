//! Bytes in, with the pauses between them, and the names of the events out. Time is simulated.

mod terminfo;

use super::*;
use crate::parse::MAX_BYTES;

/// Sends each part after a pause of so many milliseconds, as the event loop would, and then waits.
fn events_of(keyboard: Keyboard, parts: &[(u64, &[u8])]) -> Vec<Event> {
    let (mut decoder, mut now, mut events) = (Decoder::new(keyboard), Instant::now(), Vec::new());
    for (pause, bytes) in parts.iter().copied().chain([(60_000, &[][..])]) {
        let pause = Duration::from_millis(pause);
        if decoder.timeout().is_some_and(|timeout| timeout <= pause) {
            events.extend(decoder.flush_incomplete());
            assert_eq!(decoder.timeout(), None);
        }
        now += pause;
        events.extend(decoder.feed(bytes, now));
    }
    events
}

fn read_in(term: &str, parts: &[(u64, &[u8])]) -> String {
    let name = |event: Event| match (&event, event.key()) {
        (Event::LateKey(key), _) => format!("late-{key}"),
        (Event::Key(key), _) if let Some(letter) = key.typed() => letter.to_string(),
        (_, Some(key)) => key.to_string(),
        (other, None) => format!("{other:?}"),
    };
    Vec::from_iter(events_of(Keyboard::of_term(term), parts).into_iter().map(name)).join(" ")
}

fn read(parts: &[(u64, &[u8])]) -> String {
    read_in("xterm", parts)
}

/// The bytes whole, cut in two at each place, and each by itself.
fn splits(bytes: &[u8]) -> Vec<Vec<(u64, &[u8])>> {
    let mut ways = vec![vec![(0, bytes)]];
    for pause in [1, 80, 300] {
        ways.extend((1..bytes.len()).map(|at| vec![(0, &bytes[..at]), (pause, &bytes[at..])]));
        ways.push(bytes.chunks(1).map(|byte| (pause, byte)).collect());
    }
    ways
}

/// The bytes give these events however they are split, and a letter after them is typed.
#[track_caller]
fn assert_read(term: &str, bytes: &[u8], expected: &str) {
    for mut parts in splits(bytes) {
        parts.push((500, b"x"));
        let expected = format!("{expected} x");
        assert_eq!(read_in(term, &parts), expected.trim(), "{term}: {parts:?}");
    }
}

#[test]
fn every_terminals_way_of_sending_a_key_is_read_however_it_is_split() {
    let samples: [(&[u8], &str); 13] = [
        (b"\x1b[11~\x1b[14~\x1bOQ\x1b[[C\x1b[21~\x1bOY", "F1 F4 F2 F3 F10 F10"),
        (b"\x1b[1~\x1b[4~\x1b[H\x1bOF\x08\x7f", "Home End Home End Backspace Backspace"),
        (
            b"\x1b[19;2~\x1b[32~\x1b[1;2R\x1b[Z\x1b\t",
            "Shift-F8 Shift-F8 Shift-F3 Shift-Tab Shift-Tab",
        ),
        (b"\x1bO2R\x1b[7$a\x1bOd\x1b[8^", "Shift-F3 Shift-Home a Ctrl-Left Ctrl-End"),
        (b"\x1b[64;7u\x1b[27;7;91~", "@ ["),
        (b"\x13\x1f\0\x1d\r\n", "Ctrl-S Ctrl-_ Ctrl-Space Ctrl-5 Enter"),
        (b"\x1bb\x1bf\x1b[1;9D", "Alt-B Alt-F Alt-Left"),
        ("čЖ日".as_bytes(), "č Ж 日"),
        (b"\xe8a", "Garbled a"),
        (b"\x1b[200~a\x1b[A\xc4\x8d\x1b\x1b[201~c", "Paste(\"a\\u{1b}[Ač\\u{1b}\") c"),
        (b"\x1b[<0;3;2M\x1b[<0;3;2m", "Click(Position { x: 2, y: 1 })"),
        (b"\x1b[<65;1;1M", "Wheel { down: true }"),
        (b"\x1b[M #\"", "Click(Position { x: 2, y: 1 })"),
    ];
    for (bytes, expected) in samples {
        assert_read("xterm", bytes, expected);
    }
}

#[test]
fn esc_that_comes_with_a_key_may_be_alt() {
    assert_eq!(
        read(&[(0, b"\x1bx\x1b\x1b[D\x1b\r\x1b\x7f")]),
        "Alt-X Alt-Left Alt-Enter Alt-Backspace"
    );
    assert_eq!(read(&[(0, b"\x1b\0\x1b\x1d\x1b]\x1b[")]), "@ ] Alt-] Alt-[");
    assert_eq!(read(&[(0, b"\x1b\x1b\x1b")]), "Esc Esc Esc");
    assert_eq!(
        read(&[(0, b"\x1b"), (100, b"\x1b[A"), (100, b"\x1b"), (100, b"\r")]),
        "Esc Up Esc Enter"
    );
}

#[test]
fn terminals_that_disagree_are_read_by_their_kind() {
    assert_read("linux", b"\x1b[33~", "Shift-F7");
    assert_read("screen.linux", b"\x1b[33~", "Shift-F7");
    assert_read("putty-256color", b"\x1b[33~\x1bOD\x1b[D", "Shift-F9 Ctrl-Left Left");
    assert_read("screen.putty", b"\x1bOD", "Left");
    assert_read("xterm", b"\x1bOD", "Left");
}

#[test]
fn replies_and_unknown_sequences_type_and_swallow_nothing() {
    let unknown: [&[u8]; 17] = [
        b"\x1b[?1;2c",
        b"\x1b[>0;276;0c",
        b"\x1b[12;40R",
        b"\x1b[1;1R",
        b"\x1b[0n",
        b"\x1b[?2026;2$y",
        b"\x1b[?1u",
        b"\x1b[57358u",
        b"\x1b[I",
        b"\x1b[99$",
        b"\x1b[201~",
        b"\x1bO5z",
        b"\x1b]11;rgb:00/00/00\x07",
        b"\x1b]0;title\x1b\\",
        b"\x1bP>|XTerm(390)\x1b\\",
        b"\x1bP1$r0m\x1b\\",
        b"\x1b_Gi=1;OK\x1b\\",
    ];
    for bytes in unknown {
        assert_read("xterm", bytes, "");
        assert_eq!(read(&[(0, &[bytes, b"ab"].concat())]), "a b", "{bytes:?}");
    }
}

#[test]
fn a_sequence_that_never_ends_swallows_no_typing() {
    for start in [&b"\x1b[1;"[..], b"\x1b]11;rgb", b"\x1bP1$r", b"\x1bO2"] {
        for pause in [500, 3000] {
            assert_eq!(read(&[(0, start), (pause, b"a"), (100, b"b\r")]), "a b Enter", "{start:?}");
        }
        assert_eq!(read(&[(0, &[start, b"\x1b[A"].concat())]), "Up");
    }
}

#[test]
fn typing_after_esc_loses_no_letter() {
    let words =
        "Kos bio fizika Osnove Od-tod O.K. P1 Pesmi X2 [1999] [s.n.] [ca] [Maribor] [Lj] ]1 čaj";
    for word in words.split(' ') {
        let letters = Vec::from_iter(word.chars().map(String::from));
        let expected = format!("Esc {}", letters.join(" "));
        for pause in [100, 250, 600] {
            let mut parts = vec![(0, &b"\x1b"[..])];
            parts.extend(letters.iter().map(|letter| (pause, letter.as_bytes())));
            assert_eq!(read(&parts), expected, "{pause}");
            assert_eq!(read(&[(0, b"\x1b"), (pause, word.as_bytes())]), expected, "{pause}");
        }
    }
    assert_eq!(read(&[(0, b"\x1b"), (600, b"[Be")]), "Esc [ B e");
    assert_eq!(read(&[(0, b"\x1b"), (600, b"O"), (100, b"S")]), "Esc O S");
}

#[test]
fn a_tail_that_comes_after_the_wait_is_not_typed_and_the_wait_grows() {
    let slow: [(u64, &[u8]); 2] = [(1000, b"\x1b"), (700, b"[D")];
    assert_eq!(read(&[slow, slow].concat()), "Esc late-Left Left");
    assert_eq!(read(&[(0, b"\x1b[1"), (3000, b"5~a")]), "F5 a");
    assert_eq!(read(&[(0, b"\x1b"), (700, b"[<0;3;2M")]), "Esc");
    assert_eq!(read(&[(0, b"\x1b"), (700, b"[200~a\r\x1b[201~")]), "Esc Paste(\"a\\r\")");
}

#[test]
fn a_paste_that_stalls_never_turns_into_keys() {
    let stalled = |rest| read(&[(0, b"\x1b[200~a\xc4"), (3000, rest)]);
    assert_eq!(stalled(b"\x8d\rb\x1b[201~c"), "Paste(\"a\") Paste(\"č\\rb\") c");
    assert_eq!(stalled(b"\x1bOQ"), "Paste(\"a\") F2");
    assert_eq!(read(&[(0, b"\x1b[200~a\x1b[2"), (3000, b"01~b")]), "Paste(\"a\") b");
}

#[test]
fn little_more_of_a_paste_is_kept_than_can_be_used() {
    let long = [b"\x1b[200~a", "日".repeat(MAX_BYTES / 3 + 99).as_bytes(), b"\x1b[201~b"].concat();
    let parts = Vec::from_iter(long.chunks(4096).map(|chunk| (0, chunk)));
    let events = events_of(Keyboard::default(), &parts);
    let [Event::Paste(text), Event::Key(_)] = events.as_slice() else { panic!("no paste and key") };
    assert!((MAX_BYTES + 1..MAX_BYTES + 5).contains(&text.len()));
}

#[test]
fn a_paste_without_brackets_is_told_from_typing() {
    assert_eq!(read(&[(0, b"one\r\ntwo")]), "Paste(\"one\\r\\ntwo\")");
    assert_eq!(read(&[(0, b"a\rb\tc\r\n")]), "a Enter b Tab c Enter");
}

#[test]
fn letters_in_windows_1250_are_not_taken_for_another_letter() {
    for word in ["ČŠ", "ČŽ", "ĆŠ", "čšž"] {
        assert_read("xterm", &encoding_rs::WINDOWS_1250.encode(word).0, "Garbled");
    }
    assert_read("xterm", b"\x1b[200~\xc8\x8a\x1b[201~", "Garbled");
    assert_read("xterm", b"\x9a\xd0\x9e", "Garbled Garbled");
    assert_read("xterm", "ОȊ".as_bytes(), "О Ȋ");
    assert_read("xterm", "Ț".as_bytes(), "Ț");
}

#[test]
fn no_bytes_make_it_panic_or_wait_for_ever() {
    let mut random = fastrand::Rng::with_seed(8);
    let pieces: Vec<&[u8]> = b"\x1b \x1b \x1b[ [ O ] P < ; : 0 1 27 ~ $ M u b A \\ \r \x07 \xc4 \x8d \xf0 \xff [200~ \x1b[201~"
        .split(|byte| *byte == b' ')
        .collect();
    for _ in 0..5000 {
        let count = random.usize(..12);
        let part = |_| ([0, 0, 100, 3000][random.usize(..4)], pieces[random.usize(..pieces.len())]);
        events_of(Keyboard::default(), &Vec::from_iter((0..count).map(part)));
    }
}
