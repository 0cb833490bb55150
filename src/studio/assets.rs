//! The page's files, built into the binary.

use super::http::Response;

macro_rules! embedded {
    ($($name:literal,)*) => {
        &[$(($name, include_str!(concat!("page/", $name))),)*]
    };
}

const FILES: &[(&str, &str)] = embedded![
    "core/answers.js",
    "core/api.js",
    "core/dom.js",
    "core/draft.js",
    "core/first-drafts.js",
    "core/icons.js",
    "core/lengths.js",
    "core/mends.js",
    "core/model.js",
    "core/notation.js",
    "core/player.js",
    "core/profile.js",
    "core/query.js",
    "core/reading.js",
    "core/robot.js",
    "core/robots.js",
    "core/store.js",
    "core/trips.js",
    "core/unsaved.js",
    "core/words.js",
    "files.js",
    "index.html",
    "keys.js",
    "logo.svg",
    "logs.js",
    "main.js",
    "map/doors.js",
    "map/editing.js",
    "map/floors.js",
    "map/hits.js",
    "map/outlines.js",
    "map/paint-edit.js",
    "map/paint-learn.js",
    "map/paint-replay.js",
    "map/paint-room.js",
    "map/paint-route.js",
    "map/paint-run.js",
    "map/pen.js",
    "map/pointer.js",
    "map/scaling.js",
    "map/scene.js",
    "map/shapes.js",
    "map/tools.js",
    "map/typing.js",
    "map/view.js",
    "opening.js",
    "panels/backdrop.js",
    "panels/brick.js",
    "panels/calibration.js",
    "panels/chrome.js",
    "panels/close-up.js",
    "panels/controls.js",
    "panels/draw-panel.js",
    "panels/drive-panel.js",
    "panels/help-dialog.js",
    "panels/import-dialog.js",
    "panels/import-options.js",
    "panels/inspector.js",
    "panels/learn-panel.js",
    "panels/other-readings.js",
    "panels/overlays.js",
    "panels/plan-panel.js",
    "panels/profile-field.js",
    "panels/replay-panel.js",
    "panels/robot-panel.js",
    "panels/robot-picture.js",
    "panels/route-summary.js",
    "panels/start-dialog.js",
    "panels/structure.js",
    "panels/thumbnails.js",
    "panels/trip-sections.js",
    "restore.js",
    "saving.js",
    "style/controls.css",
    "style/dialogs.css",
    "style/layout.css",
    "style/panels.css",
    "style/robot.css",
    "style/theme.css",
];

pub(super) fn find(path: &str) -> Option<Response> {
    let wanted = if path == "/" { "index.html" } else { path.strip_prefix('/')? };
    let (name, text) = FILES.iter().find(|(name, _)| *name == wanted)?;
    let content_type = match name.rsplit('.').next()? {
        "html" => "text/html; charset=utf-8",
        "css" => "text/css; charset=utf-8",
        "svg" => "image/svg+xml",
        _ => "text/javascript; charset=utf-8",
    };
    Some(Response { code: 200, content_type, body: text.as_bytes().into() })
}
