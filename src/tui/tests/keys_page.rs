//! Keeps the tables of `docs/reference/keys.md` true to the command table and the built-in keymaps.

use crate::config::Config;
use crate::tui::{Command, Keymap, KeymapSection};

const PAGE: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/docs/reference/keys.md");
const MARK: &str = "<!-- The rest is generated: MASKA_UPDATE_DOCS=1 cargo test -->\n";
const KEYMAPS: [&str; 3] = ["default", "no-function-keys", "emacs"];

fn keys(keymap: &Keymap, command: Command) -> String {
    match [KeymapSection::Record, KeymapSection::List]
        .map(|section| keymap.listed(command, section))
    {
        [record, list] if record == list || list.is_empty() => record,
        [record, list] if record.is_empty() => format!("{list} (in lists)"),
        [record, list] if record.contains(&list) => record,
        [record, list] => format!("{record}; in lists {list}"),
    }
}

fn tables() -> String {
    let keymaps = KEYMAPS.map(|name| Keymap::load(&Config::default(), name).unwrap());
    let mut text = String::new();
    for group in Command::ALL.chunk_by(|one, other| one.group() == other.group()) {
        text += &format!("\n### {}\n\n", group[0].group().label());
        text += &format!("| Command | Name | {} |\n|---|---|---|---|---|\n", KEYMAPS.join(" | "));
        for &command in group {
            let keys = keymaps.each_ref().map(|keymap| keys(keymap, command).replace('\\', "\\\\"));
            text += &format!("| {} | `{command}` | {} |\n", command.label(), keys.join(" | "));
        }
    }
    text
}

#[test]
fn the_page_of_keys_is_current() {
    let page = std::fs::read_to_string(PAGE).unwrap();
    let current = format!("{}{MARK}{}", page.split_once(MARK).unwrap().0, tables());
    if std::env::var_os("MASKA_UPDATE_DOCS").is_some() {
        std::fs::write(PAGE, current).unwrap();
    } else {
        assert!(
            page == current,
            "docs/reference/keys.md is out of date: MASKA_UPDATE_DOCS=1 cargo test"
        );
    }
}
