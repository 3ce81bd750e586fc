# From the repository's root: docker build -f docker/Dockerfile -t agentssim .
FROM mcr.microsoft.com/dotnet/sdk:10.0 AS build
WORKDIR /source
COPY global.json Directory.Build.props Directory.Packages.props .editorconfig ./
COPY config/ config/
COPY src/ src/
RUN dotnet publish src/AgentsSim.Cli -c Release -o /app -p:UseAppHost=false
# Writable by whichever user the container runs as. A volume mounted here starts with the same permissions.
RUN mkdir -p /stage/data && chmod 1777 /stage/data

FROM mcr.microsoft.com/dotnet/runtime:10.0
COPY --from=build /app /app
COPY --from=build /stage/ /
WORKDIR /data
# The base image's unprivileged user.
USER $APP_UID
ENTRYPOINT ["dotnet", "/app/agentssim.dll"]
CMD ["--help"]
