from django.http import Http404, HttpRequest, HttpResponse
from django.middleware.gzip import GZipMiddleware

from directory.models import Agency
from directory.places.addresses.roads import network_of
from directory.places.roads.drawing import MAX_ZOOM, tile


def tile_response(
    request: HttpRequest, agency: Agency, zoom: int, column: int, row: int
) -> HttpResponse:
    """Its address ends in the roads' version, so a browser may keep it."""
    if zoom > MAX_ZOOM or max(column, row) >= 2**zoom:
        raise Http404
    drawn = tile(network_of(agency), zoom, column, row)
    response = HttpResponse(drawn, "image/svg+xml", headers={"Cache-Control": "max-age=86400"})
    GZipMiddleware(lambda _: response).process_response(request, response)
    return response
