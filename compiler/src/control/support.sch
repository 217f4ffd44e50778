;; Taking a computation off the stack, and going on with it.
;;
;; While `suspending?` is set, each function that is returned to saves what it has left to do as a frame, and returns
;; too. A segment is a chain of frames, innermost first, which ends in the empty list and never changes once it is
;; whole. Its frames go back on the stack one at a time, so a suspension costs only what has run since the last one.

;; `code` takes a list of results. `mark` is the immediate mark of the call that it waits for, or else `handler`: the
;; code then takes what is raised.
(struct frame (code mark [next #:mutable]))

(define suspending? #f)
(define request #f)

;; The chain that is being made follows `anchor`, and ends in `outermost`. After that come the frames in `waiting`,
;; which are shared with an earlier segment.
(define anchor (frame void #f '()))
(define outermost anchor)
(define waiting '())

(define (suspend given)
  (set! suspending? #t)
  (set! request given)
  (set! outermost anchor)
  #f)

(define (append-frame! code mark)
  (let ([new (frame code mark '())])
    (set-frame-next! outermost new)
    (set! outermost new)))

(define (copy-waiting!)
  (let ([first waiting])
    (when (frame? first)
      (append-frame! (frame-code first) (frame-mark first))
      (set! waiting (frame-next first))
      (copy-waiting!))))

;; It is recursive, and so is not copied to each of its many calls.
(define (save! code mark)
  (cond
    [(frame? waiting) (copy-waiting!) (save! code mark)]
    [else (append-frame! code mark)])
  #f)

(define (delimit thunk)
  (%receive results (thunk)
            (if suspending? (suspended) (cons results #f))))

(define (suspended)
  (set-frame-next! outermost waiting)
  (set! waiting '())
  (set! suspending? #f)
  (cons request (frame-next anchor)))

(define (as-values results)
  (if (and (pair? results) (null? (cdr results))) (car results) (%list->values results)))

(define void-result (list (void)))

(define (resume segment) (return-to segment void-result))

(define (return-to frames results)
  (cond
    [(not (frame? frames)) (as-values results)]
    [(eq? (frame-mark frames) 'handler) (return-to (frame-next frames) results)]
    [else (run (frame-code frames) results (frame-next frames))]))

(define (raise-to frames raised)
  (cond
    [(not (frame? frames)) (raise raised)]
    [(eq? (frame-mark frames) 'handler) (run (frame-code frames) raised (frame-next frames))]
    [else (raise-to (frame-next frames) raised)]))

(struct failure (raised))

;; Calls `code` as if the `frames` were on the stack.
(define (run code argument frames)
  (let ([results (if (frame? frames)
                     (%try (%receive results (call-below code argument (frame-mark frames)) results)
                           (raised)
                           (failure raised))
                     (%receive results (code argument) results))])
    (cond
      [suspending? (when (frame? frames)
                     (copy-waiting!)
                     (set! waiting frames))
                   #f]
      [(failure? results) (raise-to frames (failure-raised results))]
      [else (return-to frames results)])))

(define (call-below code argument mark)
  (if (and mark (not (eq? mark 'handler))) (%marked-call mark code argument) (code argument)))

;; The expander has put a delimiter around each form that may suspend.
(define (end-form)
  (when suspending? (raise (exn:fail "a fault in scvc: a module-level form suspended outside its prompt" #f))))
