#lang racket
;; racket driver.rkt PROGRAM INPUT...
;; Compiles the program once and runs it afresh on each input. For each it writes two strings: the
;; output, and the error that ended the run, if any.
(require syntax/modread racket/flonum)

(define-namespace-anchor anchor)
(match-define (vector file inputs ...) (current-command-line-arguments))
(define path (string->path file))

(define (fresh-namespace)
  (define namespace (make-base-empty-namespace))
  (for ([library '(racket racket/flonum)])
    (namespace-attach-module (namespace-anchor->namespace anchor) library namespace))
  namespace)

(define code
  (parameterize ([current-namespace (fresh-namespace)])
    (with-module-reading-parameterization
     (λ () (compile (check-module-form (call-with-input-file path (curry read-syntax path)) 'program path))))))

(for ([input inputs])
  (define output (open-output-string))
  (define errors
    (parameterize ([current-namespace (fresh-namespace)]
                   [current-input-port (open-input-string input)]
                   [current-output-port output])
      (parameterize ([current-module-declare-name (make-resolved-module-path path)])
        (eval code))
      (with-handlers ([exn? exn-message] [void (curry format "uncaught exception: ~e")])
        (dynamic-require path #f)
        "")))
  ;; Racket names a nameless function after its place, and scvc does not.
  (writeln (regexp-replace* #px"#<procedure:[^>]*[.]sch:[0-9:]*>" (get-output-string output) "#<procedure>"))
  (writeln errors))
