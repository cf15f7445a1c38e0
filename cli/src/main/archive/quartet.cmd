@echo off
rem Starts Quartet on Windows.
setlocal
set "QUARTET_HOME=%~dp0.."
set "QUARTET_JAVA=java"
if defined JAVA_HOME set "QUARTET_JAVA=%JAVA_HOME%\bin\java.exe"
if defined JAVA_HOME (if not exist "%QUARTET_JAVA%" goto missing) else (where /q java || goto missing)
if defined QUARTET_PLUGINS goto plugins

"%QUARTET_JAVA%" "@%QUARTET_HOME%\jvm.options" %QUARTET_JAVA_OPTS% -jar "%QUARTET_HOME%\quartet.jar" %*
exit /b %ERRORLEVEL%

:plugins
"%QUARTET_JAVA%" "@%QUARTET_HOME%\jvm.options" %QUARTET_JAVA_OPTS% --add-exports java.base/jdk.internal.module=ALL-UNNAMED ^
  -cp "%QUARTET_HOME%\quartet.jar;%QUARTET_PLUGINS%" dev.quartet.cli.internal.Main %*
exit /b %ERRORLEVEL%

:missing
echo error: Quartet needs Java 17 or later; install it, or set JAVA_HOME 1>&2
exit /b 1
