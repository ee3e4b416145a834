//! The grammar of a single test: `has 017`, `100b is a or b`, `directly after f`.

use super::lexer::Token;
use super::mention::{Aspect, Mention, NamedValue};
use super::node::{Expected, Node, Relation, Test};
use super::parser::{Parsed, Parser};
use super::pattern::Pattern;
use super::value::{Operand, PathExpr, PathPart, Term, WhichRecord};
use crate::check::functions::{self, Function};
use crate::record::{Selector, SubfieldCode, display_indicator, parse_indicator};

impl Parser<'_, '_> {
    pub(super) fn test(&mut self) -> Parsed<Node> {
        if let Some(Function::Test(test)) = functions::named(self.word(0)) {
            self.next += 1;
            self.local = false;
            return Ok(Node::Test(Test::Call(test)));
        }
        match self.word(0) {
            "has" | "no" => self.noting_negation(Self::presence),
            "mask" | "database" | "profile" => self.setting_test(),
            "after" | "before" | "directly" => self.position(),
            "same" => self.same_subfields(),
            _ => self.noting_negation(Self::comparison),
        }
    }

    /// Reads a test that may be written in the negative, as `no 017` and `100b is not a` are.
    fn noting_negation(&mut self, read: fn(&mut Self) -> Parsed<Node>) -> Parsed<Node> {
        let start = self.offset();
        let node = read(self)?;
        if matches!(node, Node::Not(_)) {
            self.negate_from(start);
        }
        Ok(node)
    }

    fn presence(&mut self) -> Parsed<Node> {
        self.take("has");
        let negated = self.take("no");
        let found = self.list(|parser| {
            let origin = WhichRecord::named(parser.word(0)).filter(|_| !parser.starts_path_expr(1));
            if let Some(origin) = origin {
                parser.next += 1;
                parser.local = false;
                return Ok(Node::Test(Test::Found(origin)));
            }
            let path_expr = parser.path_expr(false)?;
            Ok(Node::needing(path_expr.origins(), Test::Has(path_expr)))
        })?;
        Ok(Node::joined(found, Node::Any).not_if(negated))
    }

    /// The profile never changes while the program runs, so its tests are settled here.
    fn setting_test(&mut self) -> Parsed<Node> {
        let prepared = self.word(0);
        self.next += 1;
        let feature = prepared == "profile" && self.take("has");
        if !feature {
            self.need("is")?;
        }
        let negated = self.take(if feature { "no" } else { "not" });
        let definitions = self.parse_context.definitions;
        let fitting = self.list(|parser| {
            let start = parser.next;
            let name = parser.literal()?;
            let fitting: Vec<String> = if prepared == "profile" {
                let profiles = definitions.profiles.iter();
                profiles
                    .filter(
                        |profile| if feature { profile.has(&name) } else { profile.name == name },
                    )
                    .map(|profile| profile.name.clone())
                    .collect()
            } else {
                let masks = definitions.masks().filter(|mask| match prepared {
                    "mask" => mask.is_kind_of(&name),
                    _ => mask.database() == name,
                });
                masks.map(|mask| mask.name.clone()).collect()
            };
            if fitting.is_empty() {
                parser.next = start;
                return Err(parser.error(tr!("condition-no-such-name", name = name)));
            }
            Ok(fitting)
        })?;
        let fitting = fitting.concat();
        let test = match prepared {
            "profile" => Test::Constant(fitting.contains(&definitions.profile.name)),
            _ => Test::Mask(fitting),
        };
        Ok(Node::Test(test).not_if(negated))
    }

    fn position(&mut self) -> Parsed<Node> {
        self.require_current(0, true)?;
        let directly = self.take("directly");
        let after = self.take("after");
        if !after {
            self.need("before")?;
        }
        let codes = if self.word(0) == "this" {
            self.require_current(1, true)?;
            self.next += 1;
            Vec::new()
        } else {
            self.list(Self::code)?
        };
        Ok(Node::Test(Test::Position { after, directly, codes }))
    }

    fn same_subfields(&mut self) -> Parsed<Node> {
        self.require_current(1, false)?;
        self.next += 1;
        let in_order = self.take("sequence");
        let codes = self.word(0).trim_start_matches('$');
        if codes.is_empty() || !codes.chars().all(char::is_alphanumeric) {
            return Err(self.expected(tr!("condition-a-code")));
        }
        self.next += 1;
        Ok(Node::Test(Test::Same {
            in_order,
            codes: codes.chars().map(SubfieldCode::new).collect(),
        }))
    }

    fn comparison(&mut self) -> Parsed<Node> {
        let (start, test_at) = (self.next, self.offset());
        let left = self.operand()?;
        let aspect = match left.0[..] {
            [Term::Values(_)] => Some(Aspect::Content),
            [Term::Count(_) | Term::Measure(..)] => Some(Aspect::Number),
            _ => None,
        };
        let named = self.last_path.take().zip(aspect);
        if self.take("changed") {
            let Some((now, before)) = left.now_and_stored() else {
                self.next = start;
                return Err(self.expected(tr!("condition-a-path")));
            };
            self.local = false;
            return Ok(Node::needing([WhichRecord::Stored], Test::Changed(now, before)));
        }
        let mut negated = self.take("does");
        if negated {
            self.need("not")?;
        }
        let verb = self.word(0);
        self.next += 1;
        let relation = match verb {
            "is" | "=" | "!=" if !negated => {
                negated = verb == "!=" || self.take("not");
                if self.take("valid") {
                    return Ok(self.validity(left)?.not_if(negated));
                }
                Relation::Equals
            }
            "matches" | "match" => return self.matching(left, negated),
            "contains" | "contain" => Relation::Contains,
            "starts" | "start" => self.need("with").map(|()| Relation::Starts)?,
            "ends" | "end" => self.need("with").map(|()| Relation::Ends)?,
            "<" => Relation::Less,
            "<=" => Relation::AtMost,
            ">" => Relation::More,
            ">=" => Relation::AtLeast,
            _ => {
                self.next -= 1;
                return Err(self.expected(tr!("condition-a-verb")));
            }
        };
        let is_indicator =
            matches!(left.0[..], [Term::Values(PathExpr { part: PathPart::Indicator(_), .. })]);
        let wanted = self.list(|parser| {
            let (at, quoted) = (parser.offset(), matches!(parser.token(), Some(Token::Quoted(_))));
            let wanted = parser.wanted(relation, is_indicator)?;
            if let (Some((path, aspect)), Expected::Text(_) | Expected::Range(..)) =
                (named.clone(), &wanted)
            {
                let value = Some(NamedValue { relation, wanted: wanted.clone(), quoted, test_at });
                parser.mentions.push(Mention { at, negated: false, path, value, aspect });
            }
            Ok(wanted)
        })?;
        // `count of 702 is 0` is another way to say `no 702`.
        if matches!(left.0[..], [Term::Count(_)])
            && wanted.iter().any(|it| it.fits_text(relation, "0"))
        {
            self.negate_from(test_at);
        }
        let operands = wanted.iter().filter_map(|wanted| match wanted {
            Expected::Values(operand) => Some(operand),
            _ => None,
        });
        let origins: Vec<_> = operands.chain([&left]).flat_map(Operand::origins).collect();
        Ok(self.asked(origins, Test::Compare(left, relation, wanted), negated))
    }

    fn asked(&mut self, origins: Vec<WhichRecord>, test: Test, negated: bool) -> Node {
        if !negated {
            self.note_occurrence(&test);
        }
        Node::needing(origins, test).not_if(negated)
    }

    /// Text to the right of a verb, unless it is such that the test could never be true.
    fn wanted_text(&mut self, relation: Relation, is_indicator: bool) -> Parsed<String> {
        let (start, word) = (self.next, self.word(0));
        let text = self.literal()?;
        let end = std::mem::replace(&mut self.next, start);
        let text = match text.parse::<char>() {
            _ if relation.is_of_numbers() && text.parse::<i64>().is_err() => {
                return Err(self.expected(tr!("condition-a-number")));
            }
            Ok(sign) if is_indicator => display_indicator(parse_indicator(sign)).to_string(),
            _ if is_indicator => return Err(self.expected(tr!("batch-an-indicator"))),
            _ if text.is_empty() || matches!(word, "empty" | "missing" | "blank") => {
                return Err(self.error(tr!("condition-empty")));
            }
            _ => text,
        };
        self.next = end;
        Ok(text)
    }

    /// `100cm` reads as a path, and is far likelier to be meant as text.
    fn refuse_unlikely_path(&self) -> Parsed<()> {
        let word = self.word(0);
        let fields = || self.parse_context.definitions.formats.values().flat_map(|it| it.fields());
        let is_unknown = |path: Selector| {
            let is_defined =
                |&code| fields().any(|it| path.tag.matches(it.tag) && it.subfield(code).is_some());
            path.codes.len() > 1 && !word.contains('$') && !path.codes.iter().all(is_defined)
        };
        match word == "field" || word.parse().is_ok_and(is_unknown) {
            true => Err(self.error(tr!("condition-needs-quotes", word = word))),
            false => Ok(()),
        }
    }

    fn wanted(&mut self, relation: Relation, is_indicator: bool) -> Parsed<Expected> {
        if self.starts_operand_on_the_right() {
            self.refuse_unlikely_path()?;
            return self.operand().map(Expected::Values);
        }
        let start = self.next;
        let text = self.wanted_text(relation, is_indicator)?;
        // In a recipe's step, `to` may follow a condition and lead to something else.
        let digit_first = |word: &str| word.starts_with(|c: char| c.is_ascii_digit());
        let is_range = relation == Relation::Equals
            && self.word(0) == "to"
            && digit_first(&text) == digit_first(self.word(1))
            && (text.len() == self.word(1).len()
                || [&text, self.word(1)].iter().all(|end| end.parse::<i64>().is_ok()));
        if is_range {
            self.next += 1;
            let last = self.literal()?;
            let numbers = text.parse::<i64>().ok().zip(last.parse().ok());
            if numbers.map_or(text > last, |(first, last)| first > last) {
                self.next = start;
                return Err(self.error(tr!("condition-reversed-range")));
            }
            return Ok(Expected::Range(text, last));
        }
        Ok(Expected::Text(text))
    }

    fn validity(&mut self, left: Operand) -> Parsed<Node> {
        let Some(Function::Valid(is_valid)) = functions::named(self.word(0)) else {
            let names = functions::all().filter(|(_, kind)| matches!(kind, Function::Valid(_)));
            return Err(self.expected(names.map(|(name, _)| name).collect::<Vec<_>>().join(", ")));
        };
        self.next += 1;
        Ok(Node::needing(left.origins().collect::<Vec<_>>(), Test::Valid(left, is_valid)))
    }

    fn matching(&mut self, left: Operand, negated: bool) -> Parsed<Node> {
        let patterns = self.list(|parser| {
            let here = parser.error(String::new());
            Pattern::new(&parser.literal()?, parser.parse_context.trusted)
                .map_err(|message| super::SyntaxError { message, ..here })
        })?;
        Ok(self.asked(left.origins().collect(), Test::Matches(left, patterns), negated))
    }
}
