"""A loopback web server that answers as it is told, and remembers what it was asked."""

import json
import threading
from contextlib import contextmanager
from http.server import BaseHTTPRequestHandler, HTTPServer
from types import SimpleNamespace


@contextmanager
def web_stub():
    """Set `answer` to (status, body) or (status, body, headers); None drops the connection."""
    stub = SimpleNamespace(asked=[], answer=(404, b""))

    class Handler(BaseHTTPRequestHandler):
        def do_GET(self):
            sent = self.rfile.read(int(self.headers.get("Content-Length", 0)))
            stub.asked.append(SimpleNamespace(path=self.path, headers=self.headers, body=sent))
            if stub.answer is None:
                return
            status, body, *headers = stub.answer
            body = body if isinstance(body, bytes) else json.dumps(body).encode()
            self.send_response(status)
            for header in {"Content-Length": len(body), **dict(*headers)}.items():
                self.send_header(*header)
            self.end_headers()
            self.wfile.write(body)

        do_POST = do_GET

        def log_message(self, *_):
            pass

    with HTTPServer(("127.0.0.1", 0), Handler) as server:
        stub.url = f"http://127.0.0.1:{server.server_port}"
        threading.Thread(target=server.serve_forever, args=[0.01], daemon=True).start()
        try:
            yield stub
        finally:
            server.shutdown()
