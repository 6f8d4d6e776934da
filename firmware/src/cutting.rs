//! The controller cutting one sheet.

use offcut_core::link::{Activity, Answer, Fault, Stop};
use offcut_core::toolpath::{Action, Line, Program, Setup, Tool};

use crate::board::Board;
use crate::desk::{Desk, invalid, refused};
use crate::grbl::Settings;
use crate::motion::{Failure, Follower, Motion, Phase};
use crate::storage::Store;
use crate::table;

/// What a host without [`Detail`](offcut_core::link::Detail) sends when it is given no tool.
pub(crate) const DEFAULT_BEAM: Setup = Setup::new(Tool::Beam {
    power: 1000,
    feed: 1000,
    pierce_milliseconds: 0,
});

/// Returns a refusal that the host has not been sent yet, if the sheet has no such program.
pub(crate) async fn cut(
    desk: &mut Desk<impl Board>,
    store: &mut Store<'_>,
    setup: Setup,
    sheet: Option<u32>,
    first_cut: u32,
) -> Result<(), Answer> {
    store.restore();
    let has_kerf = store.heading.is_some_and(|heading| heading.kerf > 0);
    let sheet = sheet.unwrap_or(desk.report.sheet);
    let mut program = program(desk, store, setup, sheet)?;
    program.start_at(first_cut);
    if first_cut >= program.cuts().max(1) {
        return Err(invalid(format_args!(
            "there is no cut {}; sheet {} has {}",
            u64::from(first_cut) + 1,
            sheet + 1,
            program.cuts()
        )));
    }
    let (mut motion, mut last_sent) = (Motion::new(desk, Activity::Cutting), Line::new());
    let mut ending = check(&mut motion, &program, setup).await;
    if !matches!(ending, Err(Failure::Refusal(_))) {
        let (report, detail) = (&mut motion.desk.report, &mut motion.desk.detail);
        (report.sheet, report.line, report.stop) = (sheet, 0, None);
        (detail.setup, detail.cut, detail.cuts) = (Some(setup), first_cut, program.cuts());
        (detail.overhang, detail.has_kerf) = (program.overhang(), has_kerf);
        detail.delay_milliseconds = motion.settings.on_delay_milliseconds;
    }
    if ending.is_ok() {
        log!("cutting sheet {=u32}", sheet);
        ending = (stream(&mut motion, &mut program, &mut last_sent).await).map_err(Failure::from);
    }
    let is_done = ending.is_ok();
    let fault = motion.finish(ending).await;
    let (report, reached) = (
        &mut motion.desk.report,
        (motion.follower.as_ref()).and_then(|follower| follower.block.clone()),
    );
    if is_done {
        (report.sheet, report.line) = (sheet + 1, motion.sent);
    } else if let Some(fault) = fault {
        let mut text = reached.map(|block| block.line).unwrap_or_default();
        if matches!(fault, Fault::Error(_)) {
            (report.line, text) = (motion.sent, last_sent);
        }
        report.stop = Some(Stop { fault, text });
    }
    log!(
        "cut over at line {=u32}; finished: {=bool}",
        report.line,
        is_done
    );
    Ok(())
}

/// The program of a sheet of the held plan, if the table is large enough for it.
pub(crate) fn program<'m>(
    desk: &Desk<impl Board>,
    store: &'m mut Store,
    setup: Setup,
    sheet: u32,
) -> Result<Program<'m>, Answer> {
    let plan = (desk.report.plan).ok_or_else(|| refused("the controller has no plan"))?;
    let (excerpt, number) = (desk.detail.excerpt, u64::from(sheet) + 1);
    if sheet >= plan.sheets {
        return Err(refused(format_args!(
            "there is no sheet {number} to cut; the plan has {}",
            plan.sheets
        )));
    } else if excerpt.is_some_and(|excerpt| !excerpt.has(sheet)) {
        return Err(refused(format_args!(
            "sheet {number} is not on the controller; cut it with the offcut that sent the plan"
        )));
    }
    let program = store.program(
        sheet - excerpt.map_or(0, |excerpt| excerpt.first_sheet),
        setup,
    )?;
    table::check_size(&program, sheet, desk.board.table())?;
    Ok(program)
}

/// Asks the machine whether the tool and the path suit it.
async fn check(
    motion: &mut Motion<'_, '_, impl Board>,
    program: &Program<'_>,
    setup: Setup,
) -> Result<(), Failure> {
    motion.prepare().await?;
    check_tool(setup, &motion.settings).map_err(refused)?;
    Ok(table::check_place(
        program,
        &motion.settings,
        motion.desk.board.table(),
    )?)
}

fn check_tool(setup: Setup, settings: &Settings) -> Result<(), &'static str> {
    match setup.tool {
        Tool::Depth { spindle: 1.., .. } if settings.is_laser_mode => Err(
            "the machine is in laser mode ($32=1), in which a spindle stops between cuts; set $32=0",
        ),
        Tool::Beam { .. } if setup.dynamic_power && !settings.is_laser_mode => {
            Err("dynamic power (M4) needs the machine in laser mode; set $32=1")
        }
        Tool::Beam { .. } if settings.resumes_with_tool_off => {
            Err("the machine would go on from a hold with the beam off; set $63=3")
        }
        _ => Ok(()),
    }
}

async fn stream<'m>(
    motion: &mut Motion<'_, 'm, impl Board>,
    program: &mut Program<'m>,
    last_sent: &mut Line,
) -> Result<(), Fault> {
    motion.start(Phase::Running);
    let is_beam = program.safe_height().is_none();
    if !is_beam {
        motion.rise_to(program.safe_height()).await?;
    }
    motion.follower = Some(Follower::new(program.clone()));
    let mut has_arrived = false;
    while let Some(block) = program.next_block() {
        // An `M3` that waited behind a rapid move would fire even if no line could follow it.
        let lights_beam = is_beam && block.action == Action::ToolOn;
        if lights_beam {
            motion.wait_until_idle().await?;
        }
        motion.is_beam_on |= lights_beam;
        if let Action::Dwell(milliseconds) = block.action {
            motion.dwell_milliseconds = milliseconds;
        }
        (*last_sent, motion.sent) = (block.line, motion.sent + 1);
        motion.send(last_sent).await?;
        motion.accepted = motion.sent;
        motion.is_beam_on &= block.action != Action::ToolOff;
        // The first move comes from anywhere, and must not be taken for a later one.
        if block.action == Action::Rapid && !core::mem::replace(&mut has_arrived, true) {
            motion.wait_until_idle().await?;
        }
    }
    motion.wait_until_idle().await
}
