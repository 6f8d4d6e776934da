//! The controller cutting one sheet.

mod stream;

use offcut_core::link::{Activity, Answer, Command, Fault, Heading, Stop};
use offcut_core::toolpath::{Program, Scale, Tool};
use offcut_core::{Job, Objective, Placement};

use crate::board::{Board, Port};
use crate::desk::{Desk, invalid, refused};
use crate::grbl;
use crate::storage::Storage;
use stream::Stream;

/// Returns a refusal that the host has not been sent yet, if the cut cannot start.
pub(crate) async fn cut(
    desk: &mut Desk<impl Board>,
    storage: &mut Storage,
    heading: Option<&Heading>,
    tool: Tool,
    sheet: Option<u32>,
) -> Result<(), Answer> {
    let (Some(plan), Some(&Heading { scale, .. })) = (desk.report.plan, heading) else {
        return Err(refused("the controller has no plan"));
    };
    let (job, number) = (
        storage.lists.job(heading)?,
        sheet.unwrap_or(desk.report.sheet),
    );
    let Some(layout) = storage
        .plan
        .chunk_by(|first, second| first.sheet == second.sheet)
        .nth(number as usize)
    else {
        return Err(refused(format_args!(
            "there is no sheet {} to cut; the plan has {}",
            u64::from(number) + 1,
            plan.sheets
        )));
    };
    check_table(&job, &storage.plan, scale, desk.board.table())?;
    let program = Program::new(&job, layout, tool, scale, &mut storage.memory).map_err(invalid)?;
    let mut stream = Stream::new(program, &mut desk.board);
    (
        desk.report.activity,
        desk.report.sheet,
        desk.report.line,
        desk.report.stop,
    ) = (Activity::Cutting, number, 0, None);
    desk.answer(Answer::Done);
    log!("cutting sheet {=u32}", number);
    let ending = loop {
        // The host comes first, so that no line follows an order to stop.
        if let Some(ending) = listen(desk, &mut stream).or_else(|| stream.advance(&mut desk.board))
        {
            break ending;
        }
        desk.report.line = stream.lines;
        desk.report.activity = if stream.is_held() {
            Activity::Held
        } else {
            Activity::Cutting
        };
        desk.pause(false).await;
    };
    (desk.report.activity, desk.report.line) = (Activity::Idle, stream.lines);
    match ending {
        Ok(()) => desk.report.sheet += 1,
        Err(fault) => {
            // Only a reset turns the tool off for certain: after an error grblHAL rejects even M5.
            desk.board.write(Port::Motion, &[grbl::RESET]);
            desk.report.stop = Some(Stop {
                fault,
                text: stream.line,
            });
            if fault == Fault::Aborted {
                desk.answer(Answer::Done);
            }
        }
    }
    log!(
        "cut over at line {=u32}; finished: {=bool}",
        desk.report.line,
        ending.is_ok()
    );
    Ok(())
}

/// An abort is left unanswered until the machine has been stopped.
fn listen(desk: &mut Desk<impl Board>, stream: &mut Stream) -> Option<Result<(), Fault>> {
    let answer = match desk.listen()? {
        Command::Abort => return Some(Err(Fault::Aborted)),
        command @ (Command::Hold | Command::Resume) => {
            stream.hold(command == Command::Hold, &mut desk.board);
            Answer::Done
        }
        _ => refused("the controller is cutting"),
    };
    desk.answer(answer);
    None
}

/// Refuses a plan with a sheet, or a length of roll, that is larger than the table.
pub(crate) fn check_table(
    job: &Job,
    plan: &[Placement],
    scale: Scale,
    [width, height]: [u32; 2],
) -> Result<(), Answer> {
    let is_too_large = |placement: &&Placement| {
        let stock = &job.stock[usize::from(placement.stock)];
        let length = stock
            .height
            .filter(|_| job.objective != Objective::Strip)
            .unwrap_or(placement.outline(job).top + job.trim);
        !scale.is_within(stock.width, width) || !scale.is_within(length, height)
    };
    match plan.iter().find(is_too_large) {
        None => Ok(()),
        Some(placement) => Err(invalid(format_args!(
            "sheet {} is larger than the table, which is {width} x {height} mm",
            placement.sheet + 1
        ))),
    }
}
