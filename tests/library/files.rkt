#lang racket
(require "lib/probe.rkt")

(define name "library-probe.txt")

(probe (file-exists? file-size delete-file open-input-file file->string) (list name 5))
(try (with-output-to-file name (λ () (printf "1 (a)\n\"b\"\n"))) (file-exists? name) (file-size name)
     (file->string name) (file->bytes name) (file->lines name) (file->list name) (file->value name)
     (with-input-from-file name read-line) (call-with-input-file name read) (call-with-input-file* name read-char)
     (open-output-file name) (open-output-file name #:exists 'never)
     (call-with-output-file name (λ (port) (write 'c port)) #:exists 'append) (file->string name)
     (call-with-output-file* name void #:exists 'truncate) (file->string name)
     (display-to-file "d" name #:exists 'replace) (write-to-file "e" name #:exists 'append)
     (display-lines-to-file '(1 2) name #:exists 'append) (file->string name)
     (delete-file name) (file-exists? name) (getenv "A_VARIABLE_THAT_IS_NOT_SET") (current-command-line-arguments)
     (map exact-integer? (list (current-seconds) (current-milliseconds) (current-process-milliseconds)
                               (current-gc-milliseconds) (current-memory-use)))
     (map flonum? (list (current-inexact-milliseconds) (current-inexact-monotonic-milliseconds)))
     (sleep 0) (sleep -1) (collect-garbage))
