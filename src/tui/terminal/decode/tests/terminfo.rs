//! Every key that terminfo gives for the common terminals. A capability's name says which key it is.

use std::process::Command;

use super::assert_read;

/// The terminal's key capabilities with their bytes, or None where ncurses-term is not installed.
fn capabilities(term: &str) -> Option<Vec<(String, Vec<u8>)>> {
    let ran = Command::new("infocmp").args(["-x", "-1", term]).output();
    let Some(ran) = ran.ok().filter(|ran| ran.status.success()) else {
        assert!(std::env::var_os("MASKA_REQUIRE_TOOLS").is_none(), "infocmp does not know {term}");
        return None;
    };
    let text = String::from_utf8(ran.stdout).unwrap();
    let pairs = text.lines().filter_map(|line| line.trim().strip_suffix(',')?.split_once('='));
    let keys = pairs.filter(|(name, _)| name.starts_with('k'));
    Some(keys.map(|(name, value)| (name.to_owned(), unescaped(value))).collect())
}

fn unescaped(value: &str) -> Vec<u8> {
    let (mut bytes, mut rest) = (Vec::new(), value.as_bytes());
    loop {
        let byte;
        (byte, rest) = match rest {
            [] => return bytes,
            [b'\\', b'E', rest @ ..] => (0x1b, rest),
            [b'\\', b'1', b'7', b'7', rest @ ..] => (0x7f, rest),
            [b'^', letter, rest @ ..] => (letter ^ 0x40, rest),
            [b'\\', byte, rest @ ..] | [byte, rest @ ..] => (*byte, rest),
        };
        bytes.push(byte);
    }
}

/// terminfo numbers the function keys with modifiers on from 13, in each terminal's own order.
fn function_key(family: &str, number: usize) -> String {
    let (held, own) = match (family, number) {
        (_, ..=12) => ("", number),
        ("linux", _) => ("Shift-", number - 12),
        ("putty" | "rxvt", ..=22) => ("Shift-", number - 10),
        ("rxvt", ..=34) => ("Ctrl-", number - 22),
        ("rxvt", _) => ("Ctrl-Shift-", number - 32),
        _ => {
            let held = ["", "Shift-", "Ctrl-", "Ctrl-Shift-", "Alt-", "Alt-Shift-"];
            (held[(number - 1) / 12], (number - 1) % 12 + 1)
        }
    };
    format!("{held}F{own}")
}

/// Names such as `kLFT5`, where the digit is xterm's number for the modifiers, and none is Shift.
fn modified_key(name: &str) -> Option<String> {
    let keys = "kDC=Delete kDN=Down kEND=End kFND=Home kHOM=Home kIC=Insert kLFT=Left \
                kNXT=PageDown kPRV=PageUp kRIT=Right kUP=Up";
    let stem = name.trim_end_matches(|it: char| it.is_ascii_digit());
    let held = ["Shift", "Alt", "Alt-Shift", "Ctrl", "Ctrl-Shift", "Ctrl-Alt"];
    Some(format!(
        "{}-{}",
        held.get(name[stem.len()..].parse().unwrap_or(2usize).checked_sub(2)?)?,
        look_up(keys, stem)?
    ))
}

fn look_up<'a>(table: &'a str, name: &str) -> Option<&'a str> {
    table.split_whitespace().find_map(|entry| entry.strip_prefix(name)?.strip_prefix('='))
}

fn expected(family: &str, name: &str, bytes: &[u8]) -> String {
    let common = "kbs=Backspace kcbt=Shift-Tab kcbt2=Shift-Tab kcub1=Left kcud1=Down kcuf1=Right \
        kcuu1=Up kdch1=Delete kend=End kent=Enter khome=Home kich1=Insert knp=PageDown kpp=PageUp \
        kfnd=Home kslt=End kel=Ctrl-End kind=Shift-Down kri=Shift-Up kspd=Ctrl-Z kbeg= kp5= \
        ka1=7 ka2=8 ka3=9 kb1=4 kb2=5 kb3=6 kc1=1 kc2=2 kc3=3 \
        kpADD=+ kpCMA=, kpDIV=/ kpDOT=. kpMUL=* kpSUB=- kpZRO=0";
    let own = match family {
        // Its entry names the keypad as the VT100's does, whose top row is F1 to F4.
        "putty" => {
            "kind=Ctrl-Down kri=Ctrl-Up ka1=1 kb2=2 ka3=3 kc1=0 kc3=. kf0=9 kp1=1 kp2=2 kp3=3 kp4=4 \
             kp5=5 kp6=6 kp7=7 kp8=8 kp9=9 kpNUM=F1 kpDIV=F2 kpMUL=F3 kpSUB=F4"
        }
        // The middle of the keypad, with Num Lock off, does nothing.
        "linux" | "vte" => "kb2=",
        _ => "",
    };
    let named = look_up(own, name).or(look_up(common, name)).map(str::to_owned);
    let numbered = || Some(function_key(family, name.strip_prefix("kf")?.parse().ok()?));
    named
        .or_else(numbered)
        .or_else(|| modified_key(name))
        .unwrap_or_else(|| panic!("{name} {bytes:?}"))
}

/// terminfo gives what a key sends in keypad-transmit mode, and maska leaves that mode off. An
/// arrow then has `[` for `O`. PuTTY swaps the two, since Ctrl gives it the other mode's arrow.
fn in_normal_mode(family: &str, name: &str, bytes: &[u8]) -> Vec<u8> {
    match (family, bytes) {
        ("putty", &[0x1b, b'[', last @ b'A'..=b'D']) => vec![0x1b, b'O', last],
        (_, &[0x1b, b'O', last @ (b'A'..=b'D' | b'F' | b'H')]) if modified_key(name).is_none() => {
            vec![0x1b, b'[', last]
        }
        _ => bytes.to_vec(),
    }
}

#[test]
fn every_key_in_terminfo_is_read_whole_and_split_at_each_byte() {
    for family in ["xterm", "putty", "linux", "rxvt", "konsole", "vte", "screen", "tmux"] {
        let Some(keys) = capabilities(family) else { continue };
        assert!(keys.len() > 20, "{family}");
        for (name, bytes) in keys {
            if name == "kmous" {
                let place: &[u8] = if bytes.ends_with(b"<") { b"0;3;2M" } else { b" #\"" };
                assert_read(family, &[&bytes, place].concat(), "Click(Position { x: 2, y: 1 })");
                continue;
            }
            let (key, normal) =
                (expected(family, &name, &bytes), in_normal_mode(family, &name, &bytes));
            assert_read(family, &normal, &key);
            if normal != bytes && family != "putty" {
                assert_read(family, &bytes, &key);
            }
        }
    }
}
