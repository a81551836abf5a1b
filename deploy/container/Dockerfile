# From the repository's root, either build from source:
#   docker build -f deploy/container/Dockerfile -t ludoforge .
# or wrap the binary that deploy/release.sh made, which pulls no image:
#   docker build -f deploy/container/Dockerfile -t ludoforge --target local .

FROM scratch AS runtime
# A new volume takes its owner from the folder that it covers.
COPY --chown=65532:65532 deploy/container/empty /data
COPY --chown=65532:65532 deploy/container/empty /access
USER 65532:65532
EXPOSE 7420 9420
ENTRYPOINT ["/ludoforge"]

FROM runtime AS local
COPY dist/ludoforge /ludoforge

# Alpine's C library is musl, so the program comes out static.
FROM rust:1.95-alpine AS build
RUN apk add --no-cache musl-dev
WORKDIR /src
COPY . .
RUN cargo rustc --locked --release --package ludoforge --bin ludoforge -- -C strip=symbols

FROM runtime
COPY --from=build /src/target/release/ludoforge /ludoforge
