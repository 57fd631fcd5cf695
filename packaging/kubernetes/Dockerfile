# From the root of the checkout: docker build -f packaging/kubernetes/Dockerfile -t foreload .

FROM debian:12-slim AS build
COPY . /source
RUN /source/dev build && strip /source/build/foreload

FROM debian:12-slim
RUN apt-get update \
 && apt-get install -y --no-install-recommends ca-certificates tzdata \
      libcctz2 libdeflate0 libfmt9 libproc2-0 libprometheus-cpp-core1.0 libre2-9 libsnappy1v5 \
      libsqlite3-0 libssl3 libsystemd0 libtomlplusplus3 zlib1g \
 && rm -rf /var/lib/apt/lists/*
COPY --from=build /source/build/foreload /usr/bin/foreload
USER 65534:65534
EXPOSE 19180
ENTRYPOINT ["/usr/bin/foreload"]
CMD ["run", "--listen", "[::]:19180"]
