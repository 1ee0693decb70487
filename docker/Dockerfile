# Build from the repository's root: docker build -f docker/Dockerfile -t warningpoint .
FROM python:3.11-slim-bookworm AS build
COPY . /source
RUN python -m venv /opt/warningpoint \
    && /opt/warningpoint/bin/pip install --no-cache-dir --constraint /source/constraints.txt /source

FROM python:3.11-slim-bookworm
# espeak-ng speaks typed EAS messages.
RUN apt-get update \
    && apt-get install -y --no-install-recommends espeak-ng \
    && rm -rf /var/lib/apt/lists/* \
    && useradd --system --uid 10001 --home-dir /data warningpoint \
    && install -d -m 700 -o warningpoint /data /backups
COPY --from=build /opt/warningpoint /opt/warningpoint
ENV PATH=/opt/warningpoint/bin:$PATH WARNINGPOINT_HOME=/data LOG_FORMAT=json
USER 10001
WORKDIR /data
VOLUME /data
EXPOSE 8000
HEALTHCHECK --interval=30s --timeout=15s --start-period=60s CMD ["warningpoint", "alive", "web"]
ENTRYPOINT ["warningpoint"]
CMD ["serve", "--host", "0.0.0.0"]
