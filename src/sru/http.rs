//! One GET, within the server's limits of time and size.
//!
//! Redirects are followed here and not by ureq, because each needs its own choice of proxy, and
//! because one that leaves the host must not be followed with a token.

use std::io::{ErrorKind, Read};
use std::path::Path;
use std::sync::Arc;
use std::time::Instant;

use indexmap::IndexMap;
use ureq::http::{Response, StatusCode, Uri};
use ureq::tls::{Certificate, RootCerts, TlsConfig};
use ureq::{Body, Error, Proxy};

use super::{Secrets, Server, SruResults, proxy, reply};
use crate::limits;

const MEGABYTE: u64 = 1 << 20;

/// The variables of the environment that name proxies and certificates.
#[derive(Default)]
pub(super) struct Network(pub(super) IndexMap<String, String>);

impl Network {
    /// Tests get none, so that a developer's proxy is never asked.
    pub(super) fn from_environment() -> Self {
        let names = ["http_proxy", "https_proxy", "all_proxy", "no_proxy", "SSL_CERT_FILE"];
        let read = |name: &str| {
            let value = std::env::var(name).or_else(|_| std::env::var(name.to_uppercase())).ok();
            Some((name.to_owned(), value?))
        };
        Self(names.into_iter().filter(|_| !cfg!(test)).filter_map(read).collect())
    }

    pub(super) fn variable(&self, name: &str) -> Option<&str> {
        self.0.get(name).map(|value| value.trim()).filter(|value| !value.is_empty())
    }

    /// The authorities of `SSL_CERT_FILE` or the system's store, and why any could not be read.
    fn authorities(&self) -> (RootCerts, Option<String>) {
        let found = match self.variable("SSL_CERT_FILE").map(Path::new) {
            Some(file) => rustls_native_certs::load_certs_from_paths(Some(file), None),
            None => rustls_native_certs::load_native_certs(),
        };
        let all = found.certs.iter().map(|der| Certificate::from_der(der).to_owned());
        (
            RootCerts::Specific(Arc::new(all.collect())),
            found.errors.first().map(|it| it.to_string()),
        )
    }
}

pub(super) struct Client<'a> {
    pub(super) server: &'a Server,
    pub(super) network: &'a Network,
    pub(super) secrets: &'a Secrets,
    pub(super) deadline: Instant,
}

pub(super) struct Answer {
    status: StatusCode,
    charset: Option<String>,
    body: Vec<u8>,
    /// The proxy's host, if the status may be the proxy's own.
    proxy: Option<String>,
}

impl Client<'_> {
    pub(super) fn get(&self, url: &str, mut query: &[(String, String)]) -> Result<Answer, String> {
        let bad_url = |_| tr!("sru-bad-url", url = super::secrets::without_secrets(url));
        let mut address: Uri = url.parse().map_err(bad_url)?;
        for _ in 0..=limits::REDIRECTS {
            let proxy = self.network.proxy_for(&address)?;
            let response = self.call(&address, query, proxy.as_ref())?;
            let location = response.headers().get("location").and_then(|it| it.to_str().ok());
            let Some(location) = location.filter(|_| response.status().is_redirection()) else {
                return self.read(response, &address, proxy.as_ref());
            };
            let next = resolve(&address, location).ok_or_else(|| tr!("sru-bad-redirect"))?;
            if !self.secrets.is_empty() && !is_same_server(&address, &next) {
                return Err(tr!("sru-redirect-refused", host = next.host().unwrap_or_default()));
            }
            // The new address has the parameters that the server wants.
            (address, query) = (next, &[]);
        }
        Err(tr!("sru-bad-redirect"))
    }

    fn call(
        &self,
        address: &Uri,
        query: &[(String, String)],
        proxy: Option<&Proxy>,
    ) -> Result<Response<Body>, String> {
        let needs_tls = is_secure(address) || proxy.is_some_and(|it| is_secure(it.uri()));
        let (own, unreadable) =
            if needs_tls { self.network.authorities() } else { (RootCerts::WebPki, None) };
        let mut outcome = self.send(address, query, proxy, own);
        // A library's own file may lack the public authorities, and a small system may have no
        // store. ureq cannot join its built-in ones to others, so they get a try of their own.
        if outcome.as_ref().is_err_and(|it| tls_error(it).is_some_and(is_unknown_authority)) {
            outcome = self.send(address, query, proxy, RootCerts::WebPki);
        }
        outcome.map_err(|error| {
            let unreadable = unreadable.filter(|_| tls_error(&error).is_some());
            let said = [self.describe(error, address, proxy)].into_iter().chain(unreadable);
            Vec::from_iter(said).join(" ")
        })
    }

    fn send(
        &self,
        address: &Uri,
        query: &[(String, String)],
        proxy: Option<&Proxy>,
        authorities: RootCerts,
    ) -> Result<Response<Body>, Error> {
        #[expect(
            deprecated,
            reason = "the post-quantum provider is a long C build at every install"
        )]
        let ciphers = Arc::new(rustls::crypto::ring::default_provider());
        let tls = TlsConfig::builder().unversioned_rustls_crypto_provider(ciphers);
        let (tunnel, plain) = if is_secure(address) { (proxy, None) } else { (None, proxy) };
        let config = ureq::Agent::config_builder()
            .tls_config(tls.root_certs(authorities).build())
            .proxy(tunnel.cloned())
            .max_redirects(0)
            .timeout_global(Some(self.deadline.saturating_duration_since(Instant::now())))
            .http_status_as_error(false)
            .user_agent(concat!("maska/", env!("CARGO_PKG_VERSION")))
            .build();
        let agent = match plain {
            Some(proxy) => proxy::plain_agent(config, proxy),
            None => config.into(),
        };
        let mut request = agent.get(address).query_pairs(query.iter().map(|(a, b)| (a, b)));
        if let Some(user) = plain.and_then(proxy::authorization) {
            request = request.header("Proxy-Authorization", user);
        }
        request.call()
    }

    fn read(
        &self,
        response: Response<Body>,
        address: &Uri,
        proxy: Option<&Proxy>,
    ) -> Result<Answer, String> {
        let (status, charset) = (response.status(), response.body().charset().map(str::to_owned));
        // The limit is on the unpacked bytes, since a small compressed reply can be a huge one.
        let limit = u64::from(self.server.megabytes()) * MEGABYTE;
        let mut body = Vec::new();
        let mut reader = response.into_body().into_reader().take(limit + 1);
        reader.read_to_end(&mut body).map_err(|it| self.describe(it.into(), address, proxy))?;
        if body.len() as u64 > limit {
            return Err(tr!("sru-too-large", megabytes = self.server.megabytes()));
        }
        let proxy = proxy.filter(|_| !is_secure(address)).map(|it| it.host().to_owned());
        Ok(Answer { status, charset, body, proxy })
    }

    fn describe(&self, error: Error, address: &Uri, proxy: Option<&Proxy>) -> String {
        let host = address.host().unwrap_or_default();
        if tls_error(&error).is_some_and(is_unknown_authority) {
            return tr!("sru-unknown-authority", host = host);
        }
        let cause = match error {
            Error::Timeout(_) => {
                return tr!("sru-timeout", host = host, seconds = self.server.seconds());
            }
            Error::Io(cause) if cause.kind() == ErrorKind::UnexpectedEof => {
                return tr!("sru-cut-short");
            }
            Error::Io(cause) => cause.to_string(),
            cause => cause.to_string(),
        };
        match proxy.map(Proxy::host) {
            Some(proxy) => {
                tr!("sru-unreachable-by-proxy", host = host, proxy = proxy, cause = cause)
            }
            None => tr!("sru-unreachable", host = host, cause = cause),
        }
    }
}

impl Answer {
    /// Servers send diagnostics with any HTTP status, and those say more than the status does. But
    /// an empty page under an error status is an error, and not a search without hits.
    pub(super) fn into_results(self, secrets: &Secrets) -> Result<SruResults, String> {
        let page = reply::read(&self.body, self.charset.as_deref(), secrets);
        let says_more = |page: &SruResults| !page.hits.is_empty() || !page.diagnostics.is_empty();
        if self.status.is_success() || page.as_ref().is_ok_and(says_more) {
            return page;
        }
        let status = self.status.to_string();
        Err(match self.proxy {
            Some(proxy) => tr!("sru-status-by-proxy", status = status, proxy = proxy),
            None => tr!("sru-status", status = status),
        })
    }
}

fn is_secure(address: &Uri) -> bool {
    address.scheme_str() == Some("https")
}

fn tls_error(error: &Error) -> Option<&rustls::Error> {
    match error {
        Error::Rustls(error) => Some(error),
        Error::Io(error) => error.get_ref()?.downcast_ref(),
        _ => None,
    }
}

fn is_unknown_authority(error: &rustls::Error) -> bool {
    matches!(error, rustls::Error::InvalidCertificate(rustls::CertificateError::UnknownIssuer))
}

/// Whether a redirect stays on the host and its port, or only moves from HTTP to HTTPS there.
fn is_same_server(from: &Uri, to: &Uri) -> bool {
    let place =
        |it: &Uri| (is_secure(it), it.port_u16().unwrap_or(if is_secure(it) { 443 } else { 80 }));
    from.host().map(str::to_lowercase) == to.host().map(str::to_lowercase)
        && (place(from) == place(to) || (!is_secure(from) && place(to) == (true, 443)))
}

/// The address that a `Location` header means.
fn resolve(base: &Uri, location: &str) -> Option<Uri> {
    let (scheme, authority, path) = (base.scheme_str()?, base.authority()?, base.path());
    let has_scheme = location.split(['/', '?']).next()?.contains(':');
    let whole = match location.as_bytes() {
        _ if has_scheme => location.to_owned(),
        [b'/', b'/', ..] => format!("{scheme}:{location}"),
        [b'/', ..] => format!("{scheme}://{authority}{location}"),
        [b'?', ..] => format!("{scheme}://{authority}{path}{location}"),
        _ => format!("{scheme}://{authority}{}/{location}", path.rsplit_once('/')?.0),
    };
    whole.parse().ok().filter(|it: &Uri| matches!(it.scheme_str(), Some("http" | "https")))
}
