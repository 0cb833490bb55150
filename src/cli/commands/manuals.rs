//! `completions` and `man`: what a shell and `man` need to know of this command.

use clap::Command;
use clap_complete::Shell;
use clap_mangen::Man;

use crate::cli::report::{Outcome, Report};
use crate::file::InputError;

#[derive(clap::Args)]
#[command(
    after_help = "Example:\n  nxtpath completions bash > ~/.local/share/bash-completion/completions/nxtpath"
)]
pub(super) struct CompletionsArgs {
    /// The shell to write for
    shell: Shell,
}

#[derive(clap::Args)]
#[command(after_help = "Example:\n  nxtpath man > nxtpath.1 && man ./nxtpath.1")]
pub(super) struct ManArgs {}

pub(super) fn completions(args: &CompletionsArgs, mut root: Command) -> Outcome {
    let mut script = Vec::new();
    clap_complete::generate(args.shell, &mut root, "nxtpath", &mut script);
    Ok(text(&script))
}

pub(super) fn man(root: Command) -> Outcome {
    let page = page(root).map_err(|error| {
        InputError::new(format!("cannot write the page: {error}"), "use --help instead")
    })?;
    Ok(text(&page))
}

/// One page, with a section for each command.
fn page(root: Command) -> std::io::Result<Vec<u8>> {
    let mut root = root.disable_help_subcommand(true);
    root.build();
    let (main, mut page) = (Man::new(root.clone()), Vec::new());
    main.render_title(&mut page)?;
    main.render_name_section(&mut page)?;
    main.render_synopsis_section(&mut page)?;
    main.render_options_section(&mut page)?;
    for command in root.get_subcommands() {
        let (man, mut sections) = (Man::new(command.clone()), Vec::new());
        man.render_synopsis_section(&mut sections)?;
        man.render_description_section(&mut sections)?;
        man.render_options_section(&mut sections)?;
        man.render_extra_section(&mut sections)?;
        let sections =
            String::from_utf8_lossy(&sections).replace(".SH EXTRA", ".PP").replace(".SH ", ".SS ");
        page.extend(
            format!(".SH \"NXTPATH {}\"\n{sections}", command.get_name().to_uppercase()).bytes(),
        );
    }
    Ok(page)
}

fn text(bytes: &[u8]) -> Report {
    let text = String::from_utf8_lossy(bytes);
    Report::ok(text.as_ref()).with("text", text)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::cli::commands::definition;

    #[test]
    fn every_commands_help_has_an_example_that_parses() {
        definition().debug_assert();
        for command in definition().get_subcommands() {
            let help = command.get_after_help().map(ToString::to_string).unwrap_or_default();
            let examples: Vec<&str> =
                help.lines().map(str::trim).filter(|line| line.starts_with("nxtpath ")).collect();
            assert!(!examples.is_empty(), "{} has no example", command.get_name());
            for example in examples {
                let words = example
                    .split_whitespace()
                    .take_while(|word| !matches!(*word, ">" | "&" | "#" | "|"));
                definition()
                    .try_get_matches_from(words)
                    .unwrap_or_else(|error| panic!("{example}: {error}"));
            }
        }
    }

    #[test]
    fn only_emulate_lists_the_emulated_robots_flags_and_drive_still_takes_them() {
        for command in definition().get_subcommands_mut() {
            let lists = command.render_long_help().to_string().contains("--backlash-deg");
            assert_eq!(lists, command.get_name() == "emulate", "{}", command.get_name());
        }
        let words = ["nxtpath", "drive", "flat", "--port", "emulator", "--backlash-deg", "2"];
        assert!(definition().try_get_matches_from(words).is_ok());
    }

    #[test]
    fn the_man_page_has_every_command_and_its_flags() {
        let page = String::from_utf8(page(definition()).unwrap()).unwrap();
        assert_eq!(page.matches(".SH \"NXTPATH ").count(), definition().get_subcommands().count());
        assert!(page.contains("best\\-order"));
    }
}
