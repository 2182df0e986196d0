//! One query of everything that is heard, and what is given up when a part of it fails.

use tidal_action::Origin;

use super::job::{All, Job, JobQuery, Subject, Terms};
use super::steps::Allowance;
use crate::notice::Notice;

pub(super) struct Round<'a> {
    pub(super) terms: Terms<'a>,
    pub(super) allowance: &'a mut Allowance,
    pub(super) all: &'a mut All,
    pub(super) notices: &'a mut Vec<Notice>,
}

impl Round<'_> {
    /// Leaves each job's events in its answer. Whatever fails is given up, and what is left of its
    /// stream answers the same query, out of the steps that the first asking leaves.
    pub(super) fn run(&mut self, mut jobs: Vec<Job>) {
        if jobs.is_empty() {
            return;
        }
        self.ask(75, true, jobs.iter_mut());
        loop {
            jobs.retain(|job| job.error.is_some());
            if jobs.is_empty() {
                return;
            }
            self.try_without_all(&mut jobs);
            self.try_without_transitions(&mut jobs);
            self.fall_back(&mut jobs);
        }
    }

    /// Gives up `all` if a pattern works without it.
    fn try_without_all(&mut self, jobs: &mut Vec<Job>) {
        if self.all.is_none() {
            return;
        }
        let errors: Vec<_> = jobs.iter().map(|job| job.error.clone()).collect();
        self.ask(50, false, jobs.iter_mut());
        let mut cured = errors
            .iter()
            .zip(&*jobs)
            .filter(|(_, job)| job.error.is_none());
        if let Some((Some(error), _)) = cured.next()
            && let Some((_, origin)) = self.all.take()
        {
            self.notices
                .push(Notice::AllFailed(Box::new(origin.explain(error))));
            self.skip_short_of_steps(jobs);
        }
    }

    /// Gives up the transitions, and says so of those whose pattern works alone.
    fn try_without_transitions(&mut self, jobs: &mut Vec<Job>) {
        let mut suspects = Vec::new();
        for job in jobs.iter_mut() {
            if let Subject::Stream(_, stream) = &mut job.subject
                && stream.drop_transition()
            {
                suspects.push((job.error.clone(), job));
            }
        }
        self.ask(50, true, suspects.iter_mut().map(|(_, job)| &mut **job));
        for (error, job) in suspects {
            if let (Some(error), None, Subject::Stream(id, stream)) =
                (error, &job.error, &job.subject)
            {
                self.notices.push(Notice::TransitionFailed {
                    stream: (*id).clone(),
                    diagnostic: Box::new(stream.origin().explain(&error)),
                });
            }
        }
        jobs.retain(|job| job.error.is_some());
    }

    fn fall_back(&mut self, jobs: &mut Vec<Job>) {
        jobs.retain_mut(|job| {
            let Some(error) = &job.error else {
                return false;
            };
            let (notice, goes_on) = match &mut job.subject {
                Subject::OneOff(one_off) => (
                    Notice::OnceFailed(Box::new(one_off.origin.explain(error))),
                    false,
                ),
                Subject::Stream(id, stream) => {
                    let diagnostic = Box::new(stream.origin().explain(error));
                    let fallback = stream.fall_back().map(Origin::line);
                    let stream = (*id).clone();
                    (
                        Notice::StreamFailed {
                            stream,
                            diagnostic,
                            fallback,
                        },
                        fallback.is_some(),
                    )
                }
            };
            self.notices.push(notice);
            job.answer.is_given_up = !goes_on;
            job.answer.forget_price();
            goes_on
        });
        self.ask(90, true, jobs.iter_mut());
        self.skip_short_of_steps(jobs);
    }

    /// A pattern that only had what others left over misses this slice, and is judged in the next.
    fn skip_short_of_steps(&self, jobs: &mut Vec<Job>) {
        let is_shared = matches!(self.allowance, Allowance::Shared(_));
        jobs.retain(|job| job.error.is_some() && !(is_shared && job.fell_short));
    }

    fn ask<'j, 'p: 'j>(
        &mut self,
        percent: u64,
        with_all: bool,
        jobs: impl Iterator<Item = &'j mut Job<'p>>,
    ) {
        let asking = |job| JobQuery {
            job,
            all: self.all.as_ref().filter(|_| with_all),
            terms: self.terms,
        };
        self.allowance
            .share(percent, &mut jobs.map(asking).collect());
    }
}
