//! Keeps a list of ISBNs from flooding another library's server.

use std::collections::{BTreeMap, VecDeque};
use std::sync::{Mutex, PoisonError};
use std::time::{Duration, Instant};

use crate::limits;

/// When the latest searches of one server were allowed to start.
#[derive(Default)]
struct Turns(VecDeque<Instant>);

impl Turns {
    /// Books the next search, and returns when it may start.
    fn take(&mut self, now: Instant) -> Instant {
        let is_full = self.0.len() == limits::SEARCHES_PER_SECOND;
        let oldest = is_full.then(|| self.0.pop_front()).flatten();
        let turn = oldest.map_or(now, |oldest| now.max(oldest + Duration::from_secs(1)));
        self.0.push_back(turn);
        turn
    }
}

/// Waits until the server at `url` may be searched again.
pub(super) fn wait_for_turn(url: &str) {
    static SERVERS: Mutex<BTreeMap<String, Turns>> = Mutex::new(BTreeMap::new());
    let mut servers = SERVERS.lock().unwrap_or_else(PoisonError::into_inner);
    let turn = servers.entry(url.to_owned()).or_default().take(Instant::now());
    drop(servers);
    std::thread::sleep(turn.saturating_duration_since(Instant::now()));
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn ten_searches_start_in_each_second() {
        let (mut turns, now) = (Turns::default(), Instant::now());
        let waits = Vec::from_iter((0..21).map(|_| (turns.take(now) - now).as_secs()));
        assert_eq!(waits, [&[0; 10][..], &[1; 10], &[2]].concat());
        let later = now + Duration::from_secs(5);
        assert_eq!(turns.take(later), later);
    }
}
