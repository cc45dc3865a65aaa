classdef ZogridLink < handle
  % Lines to and from the testbed, for Zogrid. Octave has pipes of its own, and MATLAB borrows Java's.

  properties (Access = private)
    reader, writer
    process = [];  % empty when the testbed started this program
    log = '';
    viaJava
    isOpen = false;
    waiting = false;
  end

  methods
    function link = ZogridLink(words)
      link.viaJava = ~exist('OCTAVE_VERSION', 'builtin') || ispc() || ~isempty(getenv('ZOGRID_JAVA'));
      if nargin > 0
        link.launch(words);
      elseif link.viaJava
        % input() does not work under matlab -batch.
        link.reader = javaReader(javaObject('java.io.FileInputStream', javaField('java.io.FileDescriptor', 'in')));
        link.writer = javaWriter(javaObject('java.io.FileOutputStream', javaField('java.io.FileDescriptor', 'out')));
      else
        link.reader = stdin;
        link.writer = stdout;
      end
      link.isOpen = true;
    end

    function reply = exchange(link, line)
      % Sends a line, unless it is empty, and returns the answer.
      if link.waiting, link.stop(); end  % an interrupt has left an answer unread
      if ~link.isOpen, error('zogrid:closed', 'the run has ended'); end
      link.waiting = true;
      if ~isempty(line), link.send(line); end
      if link.viaJava
        text = char(link.reader.readLine());
      else
        text = fscanf(link.reader, ' %[^\n]', 1);  % fgetl would wait for the line after
      end
      link.waiting = false;
      reply = struct('type', 'result');
      if ~isempty(text), reply = jsondecode(text); end
      if strcmp(reply.type, 'result')
        link.await(isempty(text));
      elseif strcmp(reply.type, 'problem') && ~isempty(link.log)
        fprintf(2, '%s', fileread(link.log));
      end
    end

    function results = finish(link, line)
      results = [];
      if link.isOpen && isempty(link.process)
        link.send(line);
        link.isOpen = false;
      elseif link.isOpen
        results = rmfield(link.exchange(line), 'type');
      end
    end

    function delete(link)
      if link.waiting, link.stop(); end
      link.finish('{"type":"done"}');
    end
  end

  methods (Access = private)
    function launch(link, words)
      program = getenv('ZOGRID_TESTBED');
      if isempty(program), program = 'testbed'; end
      link.log = tempname();
      if link.viaJava
        command = javaObject('java.util.ArrayList');
        for word = [{program}, words], command.add(javaObject('java.lang.String', word{1})); end
        builder = javaObject('java.lang.ProcessBuilder', command);
        builder.directory(javaObject('java.io.File', pwd()));
        builder.redirectError(javaObject('java.io.File', link.log));
        link.process = builder.start();
        link.reader = javaReader(link.process.getInputStream());
        link.writer = javaWriter(link.process.getOutputStream());
      else
        script = 'log=$1; shift; exec 2>"$log"; exec "$@"';
        [link.writer, link.reader, link.process] = popen2('/bin/sh', [{'-c', script, 'sh', link.log, program}, words], true);
      end
    end

    function send(link, line)
      if link.viaJava
        link.writer.print(javaObject('java.lang.String', [line newline()]));
        link.writer.flush();
      else
        fputs(link.writer, [line newline()]);
        fflush(link.writer);
      end
    end

    function await(link, unanswered)
      % Raises the testbed's own message if it has failed.
      [status, said] = link.release();
      if status ~= 0 || unanswered
        said = regexprep(said, '^(warning: [^\n]*\n|testbed: )', '', 'lineanchors');
        if isempty(said), said = 'the testbed closed the connection'; end
        error('zogrid:failed', '%s', strtrim(said));
      end
    end

    function stop(link)
      if ~link.isOpen || isempty(link.process)
        link.isOpen = false;
        return;
      end
      if link.viaJava, link.process.destroy(); else, kill(link.process, 15); end
      link.release();
    end

    function [status, said] = release(link)
      link.isOpen = false;
      status = 0;
      said = '';
      if isempty(link.process), return; end
      if link.viaJava
        status = link.process.waitFor();
      else
        fclose(link.writer);
        fclose(link.reader);
        [~, status] = waitpid(link.process);
      end
      said = fileread(link.log);
      delete(link.log);
    end
  end
end

function value = javaField(className, name)
  owner = javaMethod('forName', 'java.lang.Class', className);
  field = owner.getField(name);
  value = field.get([]);
end

function reader = javaReader(stream)
  reader = javaObject('java.io.BufferedReader', javaObject('java.io.InputStreamReader', stream, 'UTF-8'));
end

function writer = javaWriter(stream)
  writer = javaObject('java.io.PrintWriter', javaObject('java.io.OutputStreamWriter', stream, 'UTF-8'));
end
