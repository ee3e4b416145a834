//! Long work in the store, on its own thread, so that it shows progress and can be stopped.

use std::cell::OnceCell;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError};
use std::sync::{Arc, Mutex, PoisonError};
use std::time::Duration;

use anyhow::{Result, anyhow};
use ratatui::Frame;
use ratatui::layout::Rect;

use crate::catalog::{Progress, ProgressUpdate};
use crate::store::Store;
use crate::tui::widgets::{draw_popup, draw_text};
use crate::tui::{Command, Context, Hint, Input, Question, Reply, Screen};

/// The progress box appears only if the work takes longer than this.
const QUIET_TIME: Duration = Duration::from_millis(150);

/// A progress box. It always answers: with the work's result, or with an error if it was stopped.
pub(crate) struct Job<T> {
    title: String,
    outcome: Receiver<Result<T>>,
    state: Arc<JobState>,
    reply: Reply<Result<T>>,
}

#[derive(Default)]
struct JobState {
    step: Mutex<Option<ProgressUpdate>>,
    is_stopped: AtomicBool,
    /// The sentence that says for whom the work is waiting.
    waiting: Mutex<Option<String>>,
}

thread_local! {
    /// The job that this thread runs.
    static OWN_JOB: OnceCell<Arc<JobState>> = const { OnceCell::new() };
}

fn note_waiting(sentence: Option<&str>) {
    OWN_JOB.with(|job| {
        if let Some(job) = job.get() {
            *job.waiting.lock().unwrap_or_else(PoisonError::into_inner) = sentence.map(Into::into);
        }
    });
}

fn is_own_job_stopped() -> bool {
    OWN_JOB.with(|job| job.get().is_some_and(|job| job.is_stopped.load(Ordering::Relaxed)))
}

impl<T: Send + 'static> Job<T> {
    pub(crate) fn start(
        title: String,
        ctx: &Context,
        work: impl FnOnce(Store, Progress) -> Result<T> + Send + 'static,
    ) -> Self {
        let (sender, outcome) = mpsc::channel();
        let state = Arc::<JobState>::default();
        let (shared, store) = (Arc::clone(&state), ctx.store.clone());
        if let Ok(catalog) = store.catalog() {
            catalog.on_wait(|sentence| note_waiting(Some(sentence)));
            catalog.stop_waiting_if(is_own_job_stopped);
        }
        std::thread::spawn(move || {
            OWN_JOB.with(|job| drop(job.set(Arc::clone(&shared))));
            let outcome = work(store, &mut |step| {
                note_waiting(None);
                *shared.step.lock().unwrap_or_else(PoisonError::into_inner) = Some(step);
                !shared.is_stopped.load(Ordering::Relaxed)
            });
            drop(sender.send(outcome));
        });
        Self { title, outcome, state, reply: Reply::default() }
    }

    fn wait(&self, time: Duration, ctx: &mut Context) {
        match self.outcome.recv_timeout(time) {
            Ok(outcome) => self.reply.send(ctx, outcome),
            Err(RecvTimeoutError::Timeout) => ctx.tick_after(QUIET_TIME),
            Err(RecvTimeoutError::Disconnected) => {
                self.reply.send(ctx, Err(anyhow!(tr!("job-broke-off"))));
            }
        }
    }
}

impl<T: Send + 'static> Question for Job<T> {
    type Answer = Result<T>;

    fn reply(&self) -> &Reply<Self::Answer> {
        &self.reply
    }
}

impl<T: Send + 'static> Screen for Job<T> {
    fn handle(&mut self, _: Input, _: &mut Context) -> Result<()> {
        Ok(())
    }

    fn draw(&mut self, frame: &mut Frame, area: Rect, _: &Context) {
        if let Some(sentence) = &*self.state.waiting.lock().unwrap_or_else(PoisonError::into_inner)
        {
            let inside = draw_popup(frame, area, &self.title, 56, 2);
            return draw_text(frame, inside, sentence);
        }
        let line = match *self.state.step.lock().unwrap_or_else(PoisonError::into_inner) {
            Some(ProgressUpdate { stage, done, total: total @ 1.. }) => {
                format!("{}  {}", super::bar(done, total, 20), stage.label())
            }
            Some(step) => format!("{} …", step.stage.label()),
            None => "…".to_owned(),
        };
        let inside = draw_popup(frame, area, &self.title, 56, 1);
        frame.render_widget(line, inside);
    }

    /// Asks the work to stop. The box closes once it has.
    fn close(&mut self, _: &mut Context) {
        self.state.is_stopped.store(true, Ordering::Relaxed);
    }

    fn hints(&self, _: &Context) -> Vec<Hint> {
        vec![Hint::labelled(10, Command::Cancel, tr!("job-stop"))]
    }

    fn is_overlay(&self) -> bool {
        true
    }

    fn on_show(&mut self, ctx: &mut Context) -> Result<()> {
        self.wait(QUIET_TIME, ctx);
        Ok(())
    }

    fn tick(&mut self, ctx: &mut Context) -> Result<()> {
        self.wait(Duration::ZERO, ctx);
        Ok(())
    }
}
