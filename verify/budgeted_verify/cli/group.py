"""The `budgeted-verify` command."""

import importlib

import click

SUBCOMMANDS = ("paper", "mutants", "certificate", "answer", "solver", "corpus", "generate")


class _OnDemand(click.Group):
    """Imports a subcommand's module only when it is used."""

    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(SUBCOMMANDS)

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        if cmd_name not in SUBCOMMANDS:
            return None
        command: click.Command = importlib.import_module(f"budgeted_verify.cli.{cmd_name}").command
        return command


@click.group(cls=_OnDemand, context_settings={"help_option_names": ["-h", "--help"]})
@click.version_option(package_name="budgeted")
def verify() -> None:
    """Check the paper, a certificate, or someone's solver.

    Exit codes: 0 done, 1 a check failed, 2 bad input or usage, 3 stopped or inconclusive.
    """
