//! The controller searching for a plan.

use offcut_core::link::capacity::MPGA_COPIES;
use offcut_core::link::{Activity, Answer, Command, Heading, Order, Outcome, Report};
use offcut_core::{Algorithm, Effort, Job, OneThread, Settings, Solver};

use crate::board::{Board, Port};
use crate::desk::{Desk, invalid, refused};
use crate::grbl;
use crate::storage::{Storage, within};

/// Returns a refusal that the host has not been sent yet, if the search cannot start.
pub(crate) async fn solve(
    desk: &mut Desk<impl Board>,
    storage: &mut Storage,
    heading: Option<&Heading>,
    order: &Order,
) -> Result<(), Answer> {
    let job = storage.lists.job(heading)?;
    let mut solver =
        Solver::new(&job, &settings(order, &job)?, &mut storage.memory).map_err(invalid)?;
    desk.report = Report {
        activity: Activity::Solving,
        ..Report::default()
    };
    desk.answer(Answer::Done);
    log!("solving {=usize} copies", job.copies());
    let (start, allowed) = (
        desk.board.microseconds(),
        order
            .milliseconds
            .map(|milliseconds| 1000 * u64::from(milliseconds)),
    );
    let (mut is_running, mut is_finishing) = (true, false);
    while is_running {
        desk.pause(true).await;
        is_running = solver.step(&OneThread).is_running();
        let elapsed = desk.board.microseconds() - start;
        let by_clock = allowed.map_or(0.0, |allowed| elapsed as f32 / allowed.max(1) as f32);
        desk.report.progress = (1000.0 * by_clock.max(solver.share_done()).min(1.0)) as u16;
        desk.report.plan = Some(outcome(&solver));
        while let Some(command) = desk.listen() {
            let answer = match command {
                Command::Finish => Answer::Done,
                Command::Abort => {
                    desk.board.write(Port::Motion, &[grbl::RESET]);
                    (desk.report, is_running) = (Report::default(), false);
                    Answer::Done
                }
                _ => refused("the controller is searching for a plan"),
            };
            is_finishing |= command == Command::Finish;
            desk.answer(answer);
            if !is_running {
                break;
            }
        }
        // A late first plan is of more use than none.
        is_running &= solver.evaluations() == 0
            || !is_finishing && allowed.is_none_or(|allowed| elapsed < allowed);
    }
    storage.plan.clear();
    storage
        .plan
        .extend(solver.plan().placements.iter().copied());
    drop(solver);
    let (found, is_sound) = (desk.report.plan, storage.verify(heading).is_ok());
    desk.report = Report {
        plan: found.filter(|_| is_sound),
        ..Report::default()
    };
    if desk.report.plan.is_none() {
        storage.plan.clear();
    }
    log!("search over; the plan verifies: {=bool}", is_sound);
    Ok(())
}

fn settings(order: &Order, job: &Job) -> Result<Settings, Answer> {
    let algorithm = Algorithm::named(&order.algorithm)
        .filter(|algorithm| matches!(algorithm, Algorithm::Auto | Algorithm::Mpga));
    let mut settings = Settings::new(
        algorithm.ok_or_else(|| invalid("the controller runs only `auto` and `mpga`"))?,
    );
    if settings.algorithm() == Algorithm::Mpga {
        within(job.copies(), MPGA_COPIES, "copies for `mpga`")?;
    }
    for parameter in order
        .parameters
        .split_ascii_whitespace()
        .chain(["profile=controller"])
    {
        let (name, value) = parameter.split_once('=').unwrap_or((parameter, ""));
        settings
            .set(name, value)
            .map_err(|error| invalid(format_args!("{parameter}: {error}")))?;
    }
    settings.seed = order.seed;
    settings.effort = match (order.evaluations, order.milliseconds) {
        (Some(most), _) => Effort::Evaluations(most),
        (None, Some(_)) => Effort::Unlimited,
        (None, None) => Effort::Standard,
    };
    Ok(settings)
}

fn outcome(solver: &Solver) -> Outcome {
    let plan = solver.plan();
    Outcome {
        status: plan.status,
        value: plan.value,
        bound: plan.bound,
        placements: plan.placements.len() as u32,
        sheets: plan.placements.last().map_or(0, |last| last.sheet + 1),
        evaluations: solver.evaluations(),
    }
}
