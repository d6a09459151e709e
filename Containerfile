# podman build -t pawl .      or      docker buildx build -f Containerfile --platform linux/amd64,linux/arm64 -t pawl .
# The SDK runs on the builder's own architecture and compiles for the target's, so nothing is emulated.
FROM --platform=$BUILDPLATFORM mcr.microsoft.com/dotnet/sdk:10.0 AS build
ARG TARGETARCH
# For the native part of `pawl`, which is left out for another architecture.
RUN apt-get update && apt-get install --yes --no-install-recommends gcc libc6-dev
WORKDIR /source
COPY . .
RUN dotnet publish src/Cli -c Release --arch $TARGETARCH --self-contained -o out --disable-build-servers && cp LICENSE out

# The C library and OpenSSL, with no shell and no package manager.
FROM mcr.microsoft.com/dotnet/runtime-deps:10.0-noble-chiseled
LABEL org.opencontainers.image.title=Pawl org.opencontainers.image.licenses=MIT
COPY --from=build /source/out /opt/pawl
ENV PATH=/opt/pawl:$PATH DOTNET_EnableDiagnostics=0
USER 1654:1654
ENTRYPOINT ["pawl"]
CMD ["--help"]
