"""Loads deflow's style sheet, and adds a hint to the error of a cell that lacks its %% line.

GoNB finds that error by itself, before it calls any program, so go.sh never sees it.
"""

from pathlib import Path
from typing import Any

from jupyter_server.services.kernels.connection.channels import ZMQChannelsWebsocketConnection

HINT = (
    "Hint: put a line with %% before the statements. "
    "Above it, a cell holds only import, const, var, type and func."
)

# The places in a Jupyter message, after its signature.
HEADER, CONTENT = 0, 3


class HintingConnection(ZMQChannelsWebsocketConnection):
    def _on_error(self, channel: str, msg: dict[str, Any], msg_list: list[bytes]) -> None:
        """Amend a message on its way to the browser. Jupyter calls this for every message, not only for errors."""
        if channel == "iopub" and self.session.unpack(msg_list[HEADER])["msg_type"] == "error":
            content = self.session.unpack(msg_list[CONTENT])
            if "expected declaration, found" in content["evalue"]:
                content["traceback"].append(HINT)
                # Jupyter sends one or the other, depending on the browser's protocol.
                msg["content"], msg_list[CONTENT] = content, self.session.pack(content)
        super()._on_error(channel, msg, msg_list)  # type: ignore[no-untyped-call]


c = get_config()  # type: ignore[name-defined]  # noqa: F821
c.ServerApp.kernel_websocket_connection_class = HintingConnection
c.ServerApp.tornado_settings.update({"static_custom_path": [str(Path(__file__).parent / "custom")]})
c.LabApp.custom_css = True
