//! Records fetched from other libraries over SRU 1.1, 1.2 and 2.0.
//!
//! A search blocks, for no longer than the server's time-out, so screens run it on a thread. A
//! search that fails is an error, and never a page without hits.
//!
//! | Module | Its one job |
//! |---|---|
//! | `settings` | the servers of `settings.toml`, and the ready ones of `servers.toml` |
//! | `query` | a search as CQL |
//! | `http`, `proxy` | one GET, with redirects and certificates; which proxy, and how to ask it |
//! | `pace` | how often a server is searched |
//! | `reply` | the count, the records and the diagnostics in a reply |
//! | `secrets` | keeping a token out of everything that leaves this module |
//! | `rules` | the contents of `fetch.toml` |

mod http;
mod pace;
mod proxy;
mod query;
mod reply;
mod rules;
mod secrets;
mod settings;
#[cfg(test)]
mod tests;

use std::time::{Duration, Instant};

use indexmap::IndexMap;

pub(crate) use query::{SearchField, SruQuery};
pub(crate) use reply::SruResults;
pub(crate) use rules::FetchRules;
pub(crate) use settings::Server;

use http::{Client, Network};
use secrets::Secrets;
use settings::{RecordPacking, SruVersion};

impl Server {
    /// One page of hits, from the hit at position `start`, which counts from 1.
    pub(crate) fn search(&self, search: &SruQuery, start: usize) -> Result<SruResults, String> {
        self.search_through(&Network::from_environment(), search, start)
    }

    fn search_through(
        &self,
        network: &Network,
        search: &SruQuery,
        start: usize,
    ) -> Result<SruResults, String> {
        if let Some(needs) = self.needs() {
            return Err(needs);
        }
        let (url, token) = (self.url().unwrap_or_default(), self.token()?);
        let secrets = Secrets::new(token.iter().cloned().chain(self.secrets_in_settings()))?;
        pace::wait_for_turn(&url);
        let deadline = Instant::now() + Duration::from_secs(self.seconds().into());
        let client = Client { server: self, network, secrets: &secrets, deadline };
        let ask = |cql: &str| {
            let parameters = self.parameters(cql, start, token.as_deref());
            client.get(&url, &parameters)?.into_results(&secrets)
        };
        match ask_in_every_form(&search.to_cql(self.indexes())?, ask) {
            Ok(page) => Ok(secrets.hide_in_page(page)),
            Err(cause) => Err(secrets.hide(&cause).into_owned()),
        }
    }

    fn parameters(&self, cql: &str, start: usize, token: Option<&str>) -> Vec<(String, String)> {
        let (version, operation, packing_parameter) = match self.version() {
            SruVersion::OneOne => ("1.1", "searchRetrieve", "recordPacking"),
            SruVersion::OneTwo => ("1.2", "searchRetrieve", "recordPacking"),
            SruVersion::Two => ("2.0", "", "recordXMLEscaping"),
        };
        let packing = match self.packing() {
            RecordPacking::Xml => "xml",
            RecordPacking::String => "string",
        };
        let standard = [
            ("version", version),
            ("operation", operation),
            ("query", cql),
            ("startRecord", &start.to_string()),
            ("maximumRecords", &self.page_size().to_string()),
            (packing_parameter, packing),
            ("recordSchema", self.schema().unwrap_or_default()),
            (self.token_parameter(), token.unwrap_or_default()),
        ];
        let mut all = IndexMap::from(standard.map(|(name, it)| (name.to_owned(), it.to_owned())));
        all.extend(self.own_parameters());
        all.into_iter().filter(|(_, value)| !value.is_empty()).collect()
    }
}

/// Asks the first query, which has all forms of an ISBN. If that is too much for the server, as for
/// one without `or`, asks the others, which have one form each, until one finds something.
fn ask_in_every_form(
    queries: &[String],
    ask: impl Fn(&str) -> Result<SruResults, String>,
) -> Result<SruResults, String> {
    let Some((together, singly)) = queries.split_first() else { return Ok(SruResults::default()) };
    let mut page = ask(together)?;
    if page.is_refusal() && page.is_too_complex && !singly.is_empty() {
        page = SruResults::default();
        for cql in singly {
            let one = ask(cql)?;
            if one.is_refusal() {
                page = one;
            } else if one.total > 0 || !one.hits.is_empty() {
                return Ok(one);
            }
        }
    }
    if page.is_refusal() { Err(page.diagnostics.join("; ")) } else { Ok(page) }
}
