"""What a visitor may hear from a kernel. Code travels in more than one kind of message, so few pass."""

import re
from logging import Logger
from typing import Any

# All that widgets need. There is no execute_request, so a visitor cannot run code.
FROM_VISITORS = ["comm_open", "comm_close", "comm_msg", "comm_info_request", "kernel_info_request"]
TO_VISITORS = {
    *("comm_open", "comm_close", "comm_msg", "comm_info_reply", "kernel_info_reply", "status"),
    *("stream", "display_data", "update_display_data", "clear_output", "error"),  # for Output widgets
}
MAY_QUOTE_CODE = {"stream", "error"}

WHERE_TO_LOOK = "The server's terminal shows the cause."


def without_code(msg_type: str, content: dict[str, Any]) -> dict[str, Any] | None:
    """A message's content as a class may see it, or None. Tracebacks and warnings quote a cell's lines."""
    if msg_type == "error":
        told = f"There was an error. {WHERE_TO_LOOK}"
        return {"ename": "ExecutionError", "evalue": "Execution error", "traceback": [told]}
    return None if msg_type == "stream" and content.get("name") != "stdout" else content


def log_traceback(log: Logger, content: dict[str, Any]) -> None:
    """Tell the lecturer what an error message held."""
    text = re.sub(r"\x1b\[[\d;]*m", "", "\n".join(content.get("traceback", ())))
    log.error("A page's widget failed:\n%s", text)
