//! Ctrl-Z in a command that writes to the catalogue.

use signal_hook::consts::SIGTSTP;
use signal_hook::iterator::Signals;
use signal_hook::low_level::emulate_default_handler;

use crate::catalog::between_transactions;

/// From now on Ctrl-Z stops this process between two transactions, so that colleagues can save
/// while it is stopped. The editor does the same by itself, after it has restored the terminal.
pub(super) fn stop_between_transactions() {
    // Without the handler Ctrl-Z stops the process at once, which loses nothing.
    let Ok(mut signals) = Signals::new([SIGTSTP]) else { return };
    std::thread::spawn(move || {
        for signal in signals.forever() {
            let _ = between_transactions(|| emulate_default_handler(signal));
        }
    });
}
