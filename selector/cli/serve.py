"""`selector serve`."""

from typing import Annotated

import typer

from selector.cli.common import HomeOption


def serve(
    port: Annotated[int, typer.Option(min=0, max=65535, metavar="N", help="0 takes a free port.")] = 8000,
    host: Annotated[
        str, typer.Option(metavar="ADDRESS", help="Where to listen. Any address but loopback needs a token.")
    ] = "127.0.0.1",
    token: Annotated[
        str | None, typer.Option(envvar="SELECTOR_TOKEN", help="The secret that every client must give.")
    ] = None,
    allow_host: Annotated[
        list[str] | None,
        typer.Option(metavar="NAME", help="A name that clients reach the server by. May be repeated."),
    ] = None,
    workers: Annotated[
        int | None,
        typer.Option(min=1, max=64, metavar="N", help="Searches at a time. Default: one a core, 2 to 4."),
    ] = None,
    time_limit: Annotated[
        float, typer.Option(min=0.1, max=3600, metavar="SECONDS", help="For one search or document.")
    ] = 60,
    home: HomeOption = None,
) -> None:
    """Start the web page and the HTTP API.

    selector serve --port 8000
    """
    from selector.home import cores
    from selector.web.access import host_name
    from selector.web.app import create_app
    from selector.web.limits import Limits
    from selector.web.server import listen, run

    names = [host_name(name.split("://")[-1].rstrip("/")) or name for name in allow_host or ()]
    app = create_app(
        home,
        token=token,
        hosts=[host, *names],
        workers=workers or max(2, min(cores(), 4)),
        limits=Limits(work_s=time_limit),
    )
    listener, address = listen(host, port)
    typer.echo(f"Open {address} in a browser. The API is described at /api/v1/openapi.json. Ctrl+C stops it.")
    run(app, listener)
