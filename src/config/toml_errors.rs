//! Rewords the TOML reader's errors for a librarian, in the user's language.
//!
//! The reader gives only an English sentence, in which a "field" is a key. Those that are not
//! recognised here are passed on as they are.

/// Why `source` is not TOML at all.
pub(super) fn describe_syntax_error(error: &toml::de::Error, source: &str) -> String {
    let position = error.span().map_or(0, |span| span.start);
    let line_start = source.get(..position).and_then(|before| before.rfind('\n'));
    let line = source[line_start.map_or(0, |at| at + 1)..].lines().next().unwrap_or_default();
    let detail = error.message();
    // Between quotes and in a comment, any character is allowed.
    let code = line.split('#').next().unwrap_or_default().split(['"', '\'']).step_by(2);
    let invisible = code.flat_map(str::chars).find(|&c| crate::letters::is_invisible(c));
    if let Some(character) = invisible {
        tr!("config-invisible", character = crate::i18n::name_of_invisible(character))
    } else if detail.starts_with("duplicate key") {
        tr!("config-key-twice")
    } else if detail.contains("escape") || detail.contains("unicode") {
        tr!("config-backslash")
    } else if line.contains(['“', '”', '„', '‘', '’', '»', '«']) && !line.contains(['"', '\''])
    {
        tr!("config-curly-quotes")
    } else if detail.contains("must be quoted") {
        tr!("config-needs-quotes")
    } else {
        tr!("config-syntax", detail = detail)
    }
}

/// Why a file that is TOML is not what was asked for.
pub(super) fn describe_content_error(error: &toml::de::Error) -> String {
    let message = error.message();
    let mut quoted = message.split('`').skip(1).step_by(2);
    let word = quoted.next().unwrap_or_default();
    let mut instead = || {
        let known: Vec<&str> = quoted.by_ref().collect();
        let nearest = crate::letters::nearest(&word.to_lowercase(), &known, 0.6)
            .map(|name| tr!("help-suggestion", name = name));
        nearest.unwrap_or_else(|| tr!("config-known", known = known.join(", ")))
    };
    if message.starts_with("unknown field") {
        format!("{} {}", tr!("config-unknown-key", key = word), instead())
    } else if message.starts_with("unknown variant") {
        format!("{} {}", tr!("config-unknown-value", value = word), instead())
    } else if message.starts_with("missing field") {
        tr!("config-missing-key", key = word)
    } else {
        match message.rsplit_once(", expected ").map(|(_, expected)| expected) {
            Some("a sequence") => tr!("config-expected-list"),
            Some("a string" | "path string") => tr!("config-expected-text"),
            Some("a boolean") => tr!("config-expected-switch"),
            Some("usize") => tr!("config-expected-number"),
            _ => message.to_owned(),
        }
    }
}

#[cfg(test)]
mod tests {
    use crate::config::{Settings, with_files};

    #[test]
    fn the_commonest_mistakes_say_what_to_write() {
        for (line, advice) in [
            ("profile = „sr“", "straight quotes"),
            ("profile = sr", "between quotes"),
            ("profile = 5", "between quotes"),
            (r#"catalog = "C:\knjige\katalog""#, "single quotes"),
            (r#"catalog = "C:\Users\katalog""#, "single quotes"),
            ("ascii = false", "given twice"),
            ("colour = false", "Did you mean color?"),
            ("Profile = 'sr'", "Did you mean profile?"),
            ("size = 3", "expected: catalog, "),
            ("rules = 'vbs'", "square brackets"),
            ("mouse = 'no'", "true or false"),
            ("profile\u{a0}= 'sr'", "no-break space (U+00A0)"),
            ("profile = 'sr'\u{200e}", "(U+200E)"),
            ("[sru", "not valid TOML"),
        ] {
            let (config, _folder) =
                with_files(&[(Settings::FILE, &format!("ascii = true\n{line}"))]);
            let mistake = Settings::load(&config).unwrap_err();
            assert!(mistake.line == Some(2) && mistake.message.contains(advice), "{mistake}");
        }
    }
}
