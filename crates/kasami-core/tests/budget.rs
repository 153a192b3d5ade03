//! Counting steps, reporting progress and cancelling.

use std::ops::ControlFlow;
use std::sync::{Arc, Mutex};

use kasami_core::{Budget, Limit, Limits, Monitor};

#[test]
fn only_a_limit_that_was_asked_for_bounds_open_ended_work() {
    let usual = Limits::default();
    let more_than_usual = usual.get(Limit::Steps) + 1;
    assert!(Budget::new("the search", &usual).spend(more_than_usual).is_err());
    assert!(Budget::open_ended("parsing", &usual).spend(more_than_usual).is_ok());

    let mut budget = Budget::open_ended("parsing", &usual.with(Limit::Steps, 10));
    let error = budget.spend(11).unwrap_err();
    assert_eq!(error.to_string(), "parsing needs more than the limit of 10 steps");
    assert!(!error.is_cancelled());
}

#[test]
fn a_monitor_hears_progress_and_cancels_for_good() {
    let heard = Arc::new(Mutex::new(Vec::new()));
    let log = Arc::clone(&heard);
    let monitor = Monitor::reporting_to(move |progress| {
        log.lock().unwrap().push(progress.reached);
        if progress.reached < 3 { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
    });
    let mut budget = Budget::new("the search", &Limits::default().watched_by(&monitor));
    let stopped = budget.share(50, |budget| {
        (1..10).try_for_each(|length| {
            budget.reach(length);
            budget.spend(10_000_000)
        })
    });
    assert_eq!(*heard.lock().unwrap(), [1, 2, 3]);
    assert_eq!(stopped.unwrap_err().to_string(), "the search was cancelled");
    assert!(budget.spend(1).unwrap_err().is_cancelled());
}
