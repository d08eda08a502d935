@echo off
rem Runs Wonham. JAVA_HOME picks the JVM, and JAVA_OPTS holds options for it, such as -Xmx4g.
setlocal
set "WONHAM_JAVA=java"
if exist "%JAVA_HOME%\bin\java.exe" set "WONHAM_JAVA=%JAVA_HOME%\bin\java.exe"
set "WONHAM_JAVA_VERSION="
for /f "tokens=3" %%v in ('call "%WONHAM_JAVA%" -version 2^>^&1 ^| findstr /c:" version "') do set "WONHAM_JAVA_VERSION=%%~v"
for /f "delims=.-+" %%m in ("%WONHAM_JAVA_VERSION%") do if %%m LSS 17 (
  echo wonham: Java 17 or later is needed, and this is version %WONHAM_JAVA_VERSION%; set JAVA_HOME to a later one 1>&2
  exit /b 1
)
"%WONHAM_JAVA%" -XX:MaxRAMPercentage=60 -Dsun.misc.unsafe.memory.access=allow %JAVA_OPTS% -jar "%~dp0..\lib\wonham.jar" %*
exit /b %ERRORLEVEL%
