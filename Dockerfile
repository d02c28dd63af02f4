FROM rust:1.95-bookworm AS build
WORKDIR /source
# The program embeds the migrations, the dashboard, the examples and the notices.
COPY Cargo.toml Cargo.lock README.md NOTICES.txt ./
COPY src src
COPY migrations migrations
COPY web/dist web/dist
COPY examples examples
RUN cargo build --release --locked --bin poroshift

FROM debian:bookworm-slim
RUN apt-get update \
    && apt-get install --yes --no-install-recommends curl \
    && rm -rf /var/lib/apt/lists/* \
    && useradd --uid 10001 --no-create-home poroshift \
    && install --directory --owner poroshift --group poroshift /data
COPY --from=build /source/target/release/poroshift /usr/local/bin/poroshift
USER 10001
# Beyond loopback the server starts only with POROSHIFT_TOKEN set.
ENV POROSHIFT_LISTEN=0.0.0.0:8080 POROSHIFT_DATA=/data
VOLUME /data
EXPOSE 8080
HEALTHCHECK --interval=30s --timeout=5s --start-period=10s \
    CMD ["curl", "--fail", "--silent", "--noproxy", "*", "http://127.0.0.1:8080/healthz"]
ENTRYPOINT ["poroshift"]
CMD ["serve"]
