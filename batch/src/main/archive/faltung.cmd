@echo off
rem Runs Faltung. JAVA_HOME picks the JDK, and FALTUNG_OPTS adds JVM options, as in FALTUNG_OPTS=-Xmx8g.
setlocal
set "JAVA=java"
if defined JAVA_HOME set "JAVA=%JAVA_HOME%\bin\java"
"%JAVA%" --add-modules jdk.incubator.vector -Dfaltung.vector=late -XX:MaxRAMPercentage=70 %FALTUNG_OPTS% -jar "%~dp0lib\faltung-cli.jar" %*
exit /b %ERRORLEVEL%
