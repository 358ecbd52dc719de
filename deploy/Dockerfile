# From the top of the repository: docker build -f deploy/Dockerfile -t foilborne:0.2.0 .
FROM rust:1.95-bookworm AS build
WORKDIR /src
COPY . .
RUN cargo install --locked --path . --root /usr/local

FROM debian:bookworm-slim
COPY --from=build /usr/local/bin/foilborne /usr/local/bin/
USER 10001:10001
WORKDIR /campaign
ENTRYPOINT ["foilborne"]
